// What starts a new GOP in the video modes, and what does not.

#include "plugin/subject.h"
#include "support/expect.h"

namespace dctsim::test {
namespace {

// Feeds a moving clip, and checks by the pixels whether each frame was coded afresh.
class Gop : public OnEachElement {
 protected:
  void Start(const std::string& launch) {
    harness_.emplace(launch, Info(clip_[0]));
    ASSERT_EQ(Types(3), "IPP");
  }

  void SetUp() override { Start(Element() + " gop-size=100 mode=" + nick()); }

  std::string Types(int count, guint first_flags = 0) {
    std::string types;
    for (int i = 0; i < count; ++i) {
      const Image& image = clip_.at(frame_++);
      types +=
          harness_->Process(image, i == 0 ? first_flags : 0) == Library(image, intra_) ? 'I' : 'P';
    }
    return types;
  }

  // Tells upstream that the frames before this one, counted from the start, are late.
  void ReportLateUntil(int frame) {
    gst_harness_push_upstream_event(harness_->get(),
                                    gst_event_new_qos(GST_QOS_TYPE_UNDERFLOW, 1, kFrameTime / 4,
                                                      frame * kFrameTime - kFrameTime / 2));
  }

  void ExpectDropped(guint flags = 0) {
    harness_->Push(harness_->NextBuffer(clip_.at(frame_++), flags));
    EXPECT_EQ(harness_->Pull(), nullptr);
  }

  void Send(GstEvent* event) { gst_harness_push_event(harness_->get(), event); }

  const Clip clip_ = Moving(96, 64, 20);
  Settings intra_ = {.mode = mode()};
  std::optional<Harness> harness_;
  int frame_ = 0;
};

RUN_IN_EACH_VIDEO_MODE(Gop);

TEST_P(Gop, ComesAroundAtItsSizeWhichMayShrink) {
  harness_->Set("gop-size", "2");
  intra_.gop_size = 2;
  EXPECT_EQ(Types(5), "IPIPI");
}

TEST_P(Gop, StartsAfterAFlush) {
  Send(gst_event_new_flush_start());
  Send(gst_event_new_flush_stop(FALSE));
  GstSegment segment;
  gst_segment_init(&segment, GST_FORMAT_TIME);
  Send(gst_event_new_segment(&segment));
  EXPECT_EQ(Types(2), "IP");
}

TEST_P(Gop, StartsAtACapsChange) {
  GstVideoInfo info = harness_->info();
  info.fps_n = 50;
  harness_->SetCaps(info);
  EXPECT_EQ(Types(2), "IP");
}

TEST_P(Gop, StartsAtADiscont) { EXPECT_EQ(Types(2, GST_BUFFER_FLAG_DISCONT), "IP"); }

TEST_P(Gop, StartsAtAChangeOfGrid) {
  harness_->Set("grid-x", "5");
  intra_.grid_x = 5;
  EXPECT_EQ(Types(2), "IP");
  harness_->Set("grid-y", "16");
  intra_.grid_y = 16;
  EXPECT_EQ(Types(2), "IP");
}

TEST_P(Gop, StartsAfterAnotherMode) {
  harness_->Set("mode", "jpeg");
  harness_->Process(clip_[frame_]);
  harness_->Set("mode", nick());
  EXPECT_EQ(Types(2), "IP");
}

TEST_P(Gop, GoesOnThroughAChangeOfQuality) {
  harness_->Set("quality", "80");
  intra_.quality = 80;
  EXPECT_EQ(Types(2), "PP");
}

TEST_P(Gop, StartsAtAForceKeyUnitFromEitherSide) {
  Send(gst_video_event_new_downstream_force_key_unit(GST_CLOCK_TIME_NONE, GST_CLOCK_TIME_NONE,
                                                     GST_CLOCK_TIME_NONE, FALSE, 1));
  EXPECT_EQ(Types(2), "IP");
  gst_harness_push_upstream_event(
      harness_->get(), gst_video_event_new_upstream_force_key_unit(GST_CLOCK_TIME_NONE, FALSE, 2));
  EXPECT_EQ(Types(2), "IP");
  gst_harness_push_upstream_event(
      harness_->get(), gst_video_event_new_upstream_force_key_unit(9 * kFrameTime, FALSE, 3));
  EXPECT_EQ(Types(4), "PPIP");
}

TEST_P(Gop, GoesOnThroughItsOwnQosDrops) {
  ReportLateUntil(5);
  ExpectDropped();
  ExpectDropped();
  EXPECT_EQ(Types(2), "PP");
}

TEST_P(Gop, GoesOnThroughTheDiscontOfAQosDropUpstream) {
  frame_ = 0;
  Start("videobalance ! " + Element() + " gop-size=100 mode=" + nick());
  ReportLateUntil(5);
  ExpectDropped();
  ExpectDropped();
  EXPECT_EQ(Types(2), "PP");
}

TEST_P(Gop, GoesOnThroughAQosDropUpstreamAtAnyPlaybackRate) {
  for (const double rate : {0.25, 1.5, 2.0, 8.0}) {
    frame_ = 0;
    harness_.emplace(Element() + " qos=false gop-size=100 mode=" + nick(), Info(clip_[0]));
    GstSegment segment;
    gst_segment_init(&segment, GST_FORMAT_TIME);
    segment.rate = rate;
    Send(gst_event_new_segment(&segment));
    ASSERT_EQ(Types(3), "IPP");
    // A sink reports the fourth frame late, and an element upstream drops it.
    const auto frame_time = static_cast<GstClockTime>(kFrameTime / rate);
    gst_harness_push_upstream_event(
        harness_->get(),
        gst_event_new_qos(GST_QOS_TYPE_UNDERFLOW, 1,
                          static_cast<GstClockTimeDiff>(frame_time * 3 / 4), 2 * frame_time));
    harness_->SkipFrames(1);
    EXPECT_EQ(Types(2, GST_BUFFER_FLAG_DISCONT), "PP") << rate;
    EXPECT_EQ(Types(2, GST_BUFFER_FLAG_DISCONT), "IP") << rate;
  }
}

TEST_P(Gop, StartsAtARealDiscontWhileLate) {
  ReportLateUntil(4);
  ExpectDropped(GST_BUFFER_FLAG_DISCONT);
  EXPECT_EQ(Types(2), "IP");
  harness_->SkipFrames(50);
  EXPECT_EQ(Types(2, GST_BUFFER_FLAG_DISCONT), "IP");
}

}  // namespace
}  // namespace dctsim::test
