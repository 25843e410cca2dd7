// Streams with fields.

#include "support/expect.h"
#include "support/harness.h"
#include "support/libjpeg.h"
#include "support/patterns.h"
#include "support/simulate.h"

namespace dctsim::test {
namespace {

TEST(Interlaced, ADarkFieldAndABrightOneNeverLeakIntoEachOther) {
  Image image(64, 48);
  for (Plane& plane : image.planes) {
    plane =
        Weave(Plane(plane.width, plane.height / 2, 16), Plane(plane.width, plane.height / 2, 235));
  }
  for (const std::string mode : {"jpeg", "mpeg2"}) {
    Harness harness("dctsim quality=5 mode=" + mode,
                    InfoFor(image, GST_VIDEO_FORMAT_I420, GST_VIDEO_INTERLACE_MODE_INTERLEAVED));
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

TEST(Interlaced, AutoSplitsExactlyTheFramesThatAreInterlaced) {
  const Image image = Generate(Pattern::kNoise, 70, 50);
  const Image as_frame = JpegRoundTrip(image, {});
  const Image as_fields = JpegRoundTrip(image, {.field_mode = FieldMode::kField});
  Harness harness("dctsim", InfoFor(image, GST_VIDEO_FORMAT_I420, GST_VIDEO_INTERLACE_MODE_MIXED));
  EXPECT_SAME(harness.Process(image, GST_VIDEO_BUFFER_FLAG_INTERLACED), as_fields);
  EXPECT_SAME(harness.Process(image), as_frame);
  harness.SetCaps(InfoFor(image, GST_VIDEO_FORMAT_I420, GST_VIDEO_INTERLACE_MODE_INTERLEAVED));
  EXPECT_SAME(harness.Process(image), as_fields);
  harness.Set("field-mode", "frame");
  EXPECT_SAME(harness.Process(image), as_frame);
}

TEST(Interlaced, AlternateFieldsNegotiateAndEachParityPredictsItself) {
  const Clip top = MovingTexture(70, 26, 3);
  const Clip bottom(top.rbegin(), top.rend());
  Harness harness("dctsim",
                  InfoFor(top[0], GST_VIDEO_FORMAT_I420, GST_VIDEO_INTERLACE_MODE_ALTERNATE));
  EXPECT_SAME(harness.Process(top[0], GST_VIDEO_BUFFER_FLAG_TOP_FIELD), JpegRoundTrip(top[0], {}));
  harness.Set("mode", "mpeg2");
  for (int i = 0; i < 3; ++i) {
    EXPECT_SAME(harness.Process(top[i], GST_VIDEO_BUFFER_FLAG_TOP_FIELD),
                Simulate(top, {.mode = Mode::kMpeg2})[i]);
    EXPECT_SAME(harness.Process(bottom[i], GST_VIDEO_BUFFER_FLAG_BOTTOM_FIELD),
                Simulate(bottom, {.mode = Mode::kMpeg2})[i]);
  }
}

// This mode gives the second field a video meta of its own.
TEST(Interlaced, FieldsInSeparateMetasAreNotNegotiated) {
  const Image image = Generate(Pattern::kNoise, 32, 32);
  Harness harness("dctsim", InfoFor(image, GST_VIDEO_FORMAT_I420, GST_VIDEO_INTERLACE_MODE_FIELDS));
  EXPECT_EQ(harness.Push(harness.NextBuffer(image)), GST_FLOW_NOT_NEGOTIATED);
  EXPECT_EQ(harness.Pull(), nullptr);
}

}  // namespace
}  // namespace dctsim::test
