// Where the bitrate and a preset take a frame's time from.

#include <functional>

#include "support/expect.h"
#include "support/harness.h"
#include "support/patterns.h"

namespace dctsim::test {
namespace {

struct Frame {
  GstClockTime stamp;
  guint flags = 0;
};

// The caps and the buffers' durations always say 25 frames a second, unless `fps` is 0.
class Steered {
 public:
  explicit Steered(int fps = 25, const std::string& properties = "bitrate=150")
      : harness_("dctsim post-messages=true " + properties, InfoAt(fps)), fps_(fps) {}

  Harness& harness() { return harness_; }

  std::vector<guint64> Bits(int count, const std::function<Frame(int)>& frame) {
    for (int i = 0; i < count; ++i) {
      BufferPtr buffer = harness_.NextBuffer(image_, frame(i).flags);
      GST_BUFFER_PTS(buffer.get()) = frame(i).stamp;
      if (fps_ == 0) GST_BUFFER_DURATION(buffer.get()) = GST_CLOCK_TIME_NONE;
      harness_.Process(std::move(buffer));
    }
    std::vector<guint64> bits;
    for (const MessagePtr& message : harness_.TakeMessages(
             static_cast<GstMessageType>(GST_MESSAGE_ELEMENT | GST_MESSAGE_WARNING))) {
      EXPECT_TRUE(gst_structure_get_uint64(gst_message_get_structure(message.get()), "bits",
                                           &bits.emplace_back()))
          << "a warning";
    }
    return bits;
  }

 private:
  GstVideoInfo InfoAt(int fps) const {
    GstVideoInfo info = InfoFor(image_);
    info.fps_n = fps;
    return info;
  }

  const Image image_ = Generate(Pattern::kTexture, 101, 67);
  Harness harness_;
  int fps_;
};

double Kbps(const std::vector<guint64>& bits, int first, int end, double seconds) {
  double sum = 0;
  for (int i = first; i < end; ++i) sum += static_cast<double>(bits.at(i));
  return sum / seconds / 1000;
}

TEST(Timestamps, SetTheRateWhereTheyDisagreeWithTheCapsOrStandAlone) {
  for (const int fps : {25, 0}) {
    // Four seconds at 25 frames a second, and six at 5.
    const std::vector<guint64> bits = Steered(fps).Bits(
        130, [](int i) { return Frame{(i < 100 ? i : 100 + 5 * (i - 100)) * kFrameTime}; });
    EXPECT_NEAR(Kbps(bits, 50, 100, 2), 150, 7.5) << fps;
    EXPECT_NEAR(Kbps(bits, 101, 116, 3), 150, 15) << fps;
    EXPECT_NEAR(Kbps(bits, 115, 130, 3), 150, 7.5) << fps;
  }
}

TEST(Timestamps, GiveAPresetItsFrameRateOnlyWhereTheCapsStateNone) {
  // The first frame has no time before it, and each of these frames stands alone.
  const auto bits = [](int fps, GstClockTime interval) {
    return Steered(fps, "mode=h264 preset=medium gop-size=1")
        .Bits(3, [=](int i) { return Frame{i * interval}; })
        .at(2);
  };
  EXPECT_GT(bits(1, GST_SECOND), bits(25, kFrameTime));
  EXPECT_EQ(bits(25, GST_SECOND), bits(25, kFrameTime));
  EXPECT_EQ(bits(0, GST_SECOND), bits(1, GST_SECOND));
  EXPECT_EQ(bits(0, kFrameTime), bits(25, kFrameTime));
}

TEST(Timestamps, ThatAreUnevenHoldTheMean) {
  const std::vector<guint64> bits =
      Steered().Bits(200, [](int i) { return Frame{(i / 2 * 5 + i % 2) * kFrameTime / 2}; });
  EXPECT_NEAR(Kbps(bits, 80, 200, 6), 150, 7.5);
}

TEST(Timestamps, ThatAreRoundedBrokenReversedOrMissingChangeNothingAtAConstantRate) {
  const std::vector<guint64> expected =
      Steered().Bits(100, [](int i) { return Frame{i * kFrameTime}; });
  const auto expect_same = [&](const char* how, const std::function<Frame(int)>& frame) {
    EXPECT_EQ(Steered().Bits(100, frame), expected) << how;
  };
  expect_same("rounded", [](int i) { return Frame{i * kFrameTime + i % 2 * GST_MSECOND}; });
  expect_same("a gap", [](int i) { return Frame{i * kFrameTime + i / 40 * 30 * GST_SECOND}; });
  expect_same("a break", [](int i) {
    return Frame{(i + i / 40 * 7) * kFrameTime, i % 40 == 0 ? guint{GST_BUFFER_FLAG_DISCONT} : 0U};
  });
  expect_same("reversed", [](int i) { return Frame{(100 - i) * kFrameTime}; });
  expect_same("none", [](int /*i*/) { return Frame{GST_CLOCK_TIME_NONE}; });
  expect_same("some",
              [](int i) { return Frame{i % 7 < 3 ? GST_CLOCK_TIME_NONE : i * kFrameTime}; });
  expect_same("repeated", [](int i) { return Frame{i / 2 * 2 * kFrameTime}; });

  Steered seeking;
  std::vector<guint64> bits = seeking.Bits(50, [](int i) { return Frame{i * kFrameTime}; });
  GstSegment segment;
  gst_segment_init(&segment, GST_FORMAT_TIME);
  gst_harness_push_event(seeking.harness().get(), gst_event_new_segment(&segment));
  for (const guint64 each : seeking.Bits(50, [](int i) { return Frame{(40 + i) * kFrameTime}; })) {
    bits.push_back(each);
  }
  EXPECT_EQ(bits, expected) << "a seek";
}

}  // namespace
}  // namespace dctsim::test
