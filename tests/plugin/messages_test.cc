// What the element says on the bus: each frame's figures, and the warnings of the bitrate.

#include "support/expect.h"
#include "support/harness.h"
#include "support/libjpeg.h"
#include "support/patterns.h"

namespace dctsim::test {
namespace {

template <class T>
T FieldOf(const MessagePtr& message, const char* name, GType type) {
  T value = {};
  EXPECT_TRUE(
      gst_structure_get(gst_message_get_structure(message.get()), name, type, &value, nullptr))
      << name;
  return value;
}

guint64 Count(const MessagePtr& message, const char* name) {
  return FieldOf<guint64>(message, name, G_TYPE_UINT64);
}
double Real(const MessagePtr& message, const char* name) {
  return FieldOf<double>(message, name, G_TYPE_DOUBLE);
}
int Whole(const MessagePtr& message, const char* name) {
  return FieldOf<int>(message, name, G_TYPE_INT);
}

const Image& Texture() {
  static const Image image = Generate(Pattern::kTexture, 101, 67);
  return image;
}

TEST(Messages, AreOffByDefault) {
  Harness harness("dctsim bitrate=300", InfoFor(Texture()));
  harness.Process(Texture());
  EXPECT_TRUE(harness.TakeMessages(GST_MESSAGE_ELEMENT).empty());
}

TEST(Messages, GiveEachFramesTimesAndFigures) {
  Harness harness("dctsim quality=35 post-messages=true", InfoFor(Texture()));
  GstSegment segment;
  gst_segment_init(&segment, GST_FORMAT_TIME);
  segment.time = 100 * GST_SECOND;
  segment.base = 7 * GST_SECOND;
  gst_harness_push_event(harness.get(), gst_event_new_segment(&segment));
  harness.Process(Clip(3, Texture()));
  const std::vector<MessagePtr> messages = harness.TakeMessages(GST_MESSAGE_ELEMENT);
  ASSERT_EQ(messages.size(), 3U);

  const MessagePtr& last = messages[2];
  EXPECT_TRUE(gst_message_has_name(last.get(), "dctsim"));
  EXPECT_EQ(Count(last, "timestamp"), 2 * kFrameTime);
  EXPECT_EQ(Count(last, "stream-time"), 100 * GST_SECOND + 2 * kFrameTime);
  EXPECT_EQ(Count(last, "running-time"), 7 * GST_SECOND + 2 * kFrameTime);
  EXPECT_EQ(Count(last, "duration"), kFrameTime);
  EXPECT_EQ(Whole(last, "quality"), 35);
  EXPECT_FALSE(gst_structure_has_field(gst_message_get_structure(last.get()), "qscale"));
  EXPECT_FALSE(gst_structure_has_field(gst_message_get_structure(last.get()), "psnr-rgb"));
  const JpegScan scan = MeasureJpegScan(Texture(), 35);
  EXPECT_EQ(Count(last, "bits"), scan.bits);
  EXPECT_EQ(Real(last, "zero-fraction"), scan.zero_fraction);
  const Image coded = JpegRoundTrip(Texture(), {.quality = 35});
  EXPECT_NEAR(Real(last, "psnr"), Psnr(coded, Texture()), 1e-9);
  EXPECT_NEAR(Real(last, "psnr-y"), Psnr(coded, Texture(), 0), 1e-9);
  EXPECT_NEAR(Real(last, "psnr-u"), Psnr(coded, Texture(), 1), 1e-9);
  EXPECT_NEAR(Real(last, "psnr-v"), Psnr(coded, Texture(), 2), 1e-9);
}

TEST(Messages, GiveTheRealScanAndThePixelsPsnrForRgb) {
  const Image image = Generate(Pattern::kTexture, 102, 67, ChromaFormat::k444);
  Harness harness("dctsimrgb post-messages=true", InfoFor(image, GST_VIDEO_FORMAT_ARGB));
  harness.Process(image);
  const MessagePtr message = std::move(harness.TakeMessages(GST_MESSAGE_ELEMENT).at(0));
  EXPECT_TRUE(gst_message_has_name(message.get(), "dctsim"));
  EXPECT_EQ(Count(message, "bits"), MeasureRgbJpegScan(image, {}).bits);
  EXPECT_NEAR(Real(message, "psnr-rgb"), Psnr(RgbJpegRoundTrip(image, {}), image), 1e-9);
}

TEST(Messages, GiveTheFrameTypeAndQscaleInMpeg2) {
  Harness harness("dctsim mode=mpeg2 qscale=7 gop-size=3 post-messages=true", InfoFor(Texture()));
  harness.Process(Clip(4, Texture()));
  std::string types;
  for (const MessagePtr& message : harness.TakeMessages(GST_MESSAGE_ELEMENT)) {
    types += gst_structure_get_string(gst_message_get_structure(message.get()), "frame-type");
    EXPECT_EQ(Whole(message, "qscale"), 7);
  }
  EXPECT_EQ(types, "IPPI");
}

TEST(Messages, GiveTheMeanQpInH264) {
  Harness harness("dctsim mode=h264 qp=30 post-messages=true", InfoFor(Texture()));
  harness.Process(Clip(2, Texture()));
  const std::vector<MessagePtr> messages = harness.TakeMessages(GST_MESSAGE_ELEMENT);
  EXPECT_EQ(Real(messages.at(0), "qp"), 27);
  EXPECT_EQ(Real(messages.at(1), "qp"), 30);
  EXPECT_FALSE(gst_structure_has_field(gst_message_get_structure(messages[1].get()), "qscale"));
}

double KbpsOverTwoSeconds(Harness& harness) {
  harness.Process(Clip(50, Texture()));
  double bits = 0;
  for (const MessagePtr& message : harness.TakeMessages(GST_MESSAGE_ELEMENT)) {
    bits += static_cast<double>(Count(message, "bits"));
  }
  return bits / 2000;
}

TEST(Bitrate, IsHeldByTheFrameRateOrElseByBufferDurations) {
  for (const int fps : {25, 0}) {
    GstVideoInfo info = InfoFor(Texture());
    info.fps_n = fps;
    Harness harness("dctsim post-messages=true", info);
    for (const int target : {300, 150}) {
      harness.Set("bitrate", std::to_string(target));
      KbpsOverTwoSeconds(harness);
      EXPECT_NEAR(KbpsOverTwoSeconds(harness), target, 0.05 * target) << fps;
    }
  }
}

TEST(Bitrate, OutOfReachPinsTheQualityAndWarnsOnce) {
  for (const auto& [bitrate, quality] : {std::pair{"1", 1}, {"1000000", 100}}) {
    Harness harness(std::string("dctsim bitrate=") + bitrate, InfoFor(Texture()));
    EXPECT_SAME(harness.Process(Clip(100, Texture())).back(),
                JpegRoundTrip(Texture(), {.quality = quality}));
    const std::vector<MessagePtr> warnings = harness.TakeMessages(GST_MESSAGE_WARNING);
    ASSERT_EQ(warnings.size(), 1U);
    EXPECT_CONTAINS(TextOf(warnings[0].get()), "out of reach");
  }
}

TEST(Bitrate, WithNoRateOrDurationsUsesTheQualityAndWarnsOnce) {
  GstVideoInfo info = InfoFor(Texture());
  info.fps_n = 0;
  const Harness harness("dctsim bitrate=100 quality=77", info);
  for (int frame = 0; frame < 3; ++frame) {
    EXPECT_SAME(harness.Process(MakeBuffer(Texture(), info)),
                JpegRoundTrip(Texture(), {.quality = 77}));
  }
  const std::vector<MessagePtr> warnings = harness.TakeMessages(GST_MESSAGE_WARNING);
  ASSERT_EQ(warnings.size(), 1U);
  EXPECT_CONTAINS(TextOf(warnings[0].get()), "frame rate");
}

}  // namespace
}  // namespace dctsim::test
