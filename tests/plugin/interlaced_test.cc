// Streams with fields.

#include "plugin/subject.h"
#include "support/expect.h"

namespace dctsim::test {
namespace {

using Interlaced = OnEachElement;
RUN_ON_EACH_ELEMENT(Interlaced);

TEST_P(Interlaced, ADarkFieldAndABrightOneNeverLeakIntoEachOther) {
  Image image(64, 48, chroma());
  for (Plane& plane : image.planes) {
    plane =
        Weave(Plane(plane.width, plane.height / 2, 16), Plane(plane.width, plane.height / 2, 235));
  }
  for (const std::string mode : {"jpeg", "mpeg2"}) {
    Harness harness(Element() + " quality=5 mode=" + mode,
                    Info(image, GST_VIDEO_INTERLACE_MODE_INTERLEAVED));
    for (const Image& coded : harness.Process(Clip(2, image))) {
      for (const Plane& plane : coded.planes) {
        for (const int parity : {0, 1}) {
          EXPECT_TRUE(Field(plane, parity) ==
                      Plane(plane.width, plane.height / 2, plane.at(0, parity)))
              << mode;
        }
      }
    }
  }
}

TEST_P(Interlaced, AutoSplitsExactlyTheFramesThatAreInterlaced) {
  const Image image = Noise(70, 50);
  const Image as_frame = Jpeg(image);
  const Image as_fields = Jpeg(image, {.field_mode = FieldMode::kField});
  Harness harness(Element(), Info(image, GST_VIDEO_INTERLACE_MODE_MIXED));
  EXPECT_SAME(harness.Process(image, GST_VIDEO_BUFFER_FLAG_INTERLACED), as_fields);
  EXPECT_SAME(harness.Process(image), as_frame);
  harness.SetCaps(Info(image, GST_VIDEO_INTERLACE_MODE_INTERLEAVED));
  EXPECT_SAME(harness.Process(image), as_fields);
  harness.Set("field-mode", "frame");
  EXPECT_SAME(harness.Process(image), as_frame);
}

TEST_P(Interlaced, AlternateFieldsNegotiateAndEachParityPredictsItself) {
  const Clip top = Moving(70, 26, 3);
  const Clip bottom(top.rbegin(), top.rend());
  Harness harness(Element(), Info(top[0], GST_VIDEO_INTERLACE_MODE_ALTERNATE));
  EXPECT_SAME(harness.Process(top[0], GST_VIDEO_BUFFER_FLAG_TOP_FIELD), Jpeg(top[0]));
  for (const auto& [nick, mode] : {std::pair{"mpeg2", Mode::kMpeg2},
                                   {"h264", Mode::kH264},
                                   {"hevc", Mode::kHevc},
                                   {"mpeg4", Mode::kMpeg4}}) {
    harness.Set("mode", nick);
    for (int i = 0; i < 3; ++i) {
      EXPECT_SAME(harness.Process(top[i], GST_VIDEO_BUFFER_FLAG_TOP_FIELD),
                  Library(top, {.mode = mode})[i]);
      EXPECT_SAME(harness.Process(bottom[i], GST_VIDEO_BUFFER_FLAG_BOTTOM_FIELD),
                  Library(bottom, {.mode = mode})[i]);
    }
  }
}

// This mode gives the second field a video meta of its own.
TEST_P(Interlaced, FieldsInSeparateMetasAreNotNegotiated) {
  const Image image = Noise(32, 32);
  Harness harness(Element(), Info(image, GST_VIDEO_INTERLACE_MODE_FIELDS));
  EXPECT_EQ(harness.Push(harness.NextBuffer(image)), GST_FLOW_NOT_NEGOTIATED);
  EXPECT_EQ(harness.Pull(), nullptr);
}

}  // namespace
}  // namespace dctsim::test
