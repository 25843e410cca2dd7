// Time: stamps, events, caps changes and states.

#include "plugin/subject.h"
#include "support/expect.h"
#include "support/pipeline.h"

namespace dctsim::test {
namespace {

using Stream = OnEachElement;
RUN_ON_EACH_ELEMENT(Stream);

TEST_P(Stream, TimestampsFlagsAndMetasPassThrough) {
  const Clip clip = Moving(48, 32, 2);
  for (const Mode mode : {Mode::kJpeg, Mode::kMpeg2}) {
    Harness harness(mode == Mode::kJpeg ? Element() : Element() + " mode=mpeg2", Info(clip[0]));
    harness.SkipFrames(7);
    for (guint i = 0; i < 2; ++i) {
      const guint flags = i == 0 ? GST_BUFFER_FLAG_DISCONT | GST_BUFFER_FLAG_DELTA_UNIT
                                 : GST_BUFFER_FLAG_MARKER | GST_BUFFER_FLAG_GAP;
      BufferPtr in = harness.NextBuffer(clip[i], flags);
      GST_BUFFER_OFFSET(in.get()) = 42;
      gst_buffer_add_video_region_of_interest_meta(in.get(), "face", 1, 2, 3, 4);
      // The second buffer is shared, so the element works on a copy.
      const BufferPtr held(i == 1 ? gst_buffer_ref(in.get()) : nullptr);
      ASSERT_EQ(harness.Push(std::move(in)), GST_FLOW_OK);
      const BufferPtr out = harness.Pull();
      EXPECT_EQ(GST_BUFFER_PTS(out.get()), (7 + i) * kFrameTime);
      EXPECT_EQ(GST_BUFFER_DURATION(out.get()), kFrameTime);
      EXPECT_EQ(GST_BUFFER_OFFSET(out.get()), 42U);
      EXPECT_EQ(GST_BUFFER_FLAGS(out.get()) & ~GST_BUFFER_FLAG_TAG_MEMORY, flags);
      EXPECT_NE(gst_buffer_get_video_region_of_interest_meta(out.get()), nullptr);
      EXPECT_SAME(ReadImage(harness.info(), out.get()), Library(clip, {.mode = mode})[i]);
    }
    EXPECT_EQ(gst_harness_query_latency(harness.get()), 0U);
  }
}

TEST_P(Stream, SizeAndFormatMayChangeMidStream) {
  const Image first = Noise(64, 48);
  const Image second = Generate(Pattern::kNoise, 131, 77, ChromaFormat::k444);
  Harness harness(Element(), Info(first));
  for (int round = 0; round < 2; ++round) {
    harness.SetCaps(Info(first));
    EXPECT_SAME(harness.Process(first), Jpeg(first));
    harness.SetCaps(InfoFor(second, rgb() ? GST_VIDEO_FORMAT_RGB : GST_VIDEO_FORMAT_Y444));
    EXPECT_SAME(harness.Process(second), Jpeg(second));
  }
}

TEST_P(Stream, BuffersWithNoTimestampAreCoded) {
  const Image image = Noise(32, 32);
  const Harness harness(Element() + " post-messages=true", Info(image));
  EXPECT_SAME(harness.Process(MakeBuffer(image, harness.info())), Jpeg(image));
}

TEST_P(Stream, AnEmptyGapBufferPassesAndIsNoFrame) {
  const Clip clip = Moving(48, 32, 2);
  Harness harness(Element() + " mode=mpeg2", Info(clip[0]));
  harness.Process(clip[0]);
  BufferPtr gap(gst_buffer_new());
  GST_BUFFER_FLAG_SET(gap.get(), GST_BUFFER_FLAG_GAP);
  ASSERT_EQ(harness.Push(std::move(gap)), GST_FLOW_OK);
  EXPECT_TRUE(GST_BUFFER_FLAG_IS_SET(harness.Pull().get(), GST_BUFFER_FLAG_GAP));
  EXPECT_SAME(harness.Process(clip[1]), Library(clip, {.mode = Mode::kMpeg2})[1]);
}

TEST_P(Stream, TwoInstancesInARowCompressTwice) {
  const Image image = Generate(Pattern::kTexture, 100, 60, chroma());
  Harness harness(Element() + " quality=30 ! " + Element() + " quality=70 grid-x=4 grid-y=4",
                  Info(image));
  EXPECT_SAME(harness.Process(image),
              Jpeg(Jpeg(image, {.quality = 30}), {.quality = 70, .grid_x = 4, .grid_y = 4}));
}

void Seek(const Pipeline& pipeline, GstClockTime first_frame, GstClockTime end_frame) {
  gst_element_set_state(pipeline.get(), GST_STATE_PAUSED);
  ASSERT_EQ(gst_element_get_state(pipeline.get(), nullptr, nullptr, 30 * GST_SECOND),
            GST_STATE_CHANGE_SUCCESS);
  ASSERT_TRUE(gst_element_seek(pipeline.get(), 1, GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH,
                               GST_SEEK_TYPE_SET, static_cast<gint64>(first_frame * kFrameTime),
                               GST_SEEK_TYPE_SET, static_cast<gint64>(end_frame * kFrameTime)));
}

TEST_P(Stream, SeeksEndsAndRestartsEachGiveAFreshStream) {
  const std::string moving =
      "videotestsrc pattern=ball ! " + Caps() + ",width=96,height=64,framerate=25/1 ! ";
  const Pipeline plain(moving + "appsink name=out");
  const Pipeline coded(moving + Element() + " mode=mpeg2 n-threads=2 ! appsink name=out");
  for (int round = 0; round < 8; ++round) {
    const GstClockTime first = round * 7 % 11;
    Seek(plain, first, first + 5);
    Seek(coded, first, first + 5);
    const Clip source = plain.Collect();
    ASSERT_GE(source.size(), 5U);
    EXPECT_SAME(coded.Collect(), Library(source, {.mode = Mode::kMpeg2})) << round;
    if (round % 2 == 1) gst_element_set_state(coded.get(), GST_STATE_NULL);
  }
}

}  // namespace
}  // namespace dctsim::test
