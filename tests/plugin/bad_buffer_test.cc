// A buffer that does not hold what it claims gets an error that names the cause, and goes no
// further.

#include "support/expect.h"
#include "support/harness.h"
#include "support/libjpeg.h"
#include "support/patterns.h"

namespace dctsim::test {
namespace {

class BadBuffer : public testing::Test {
 protected:
  BufferPtr Good() { return harness_.NextBuffer(image_); }

  // First while it is shared, so that the element works on a copy, and then as its only owner.
  void ExpectRefused(BufferPtr buffer, const char* cause) {
    ExpectPushRefused(BufferPtr(gst_buffer_ref(buffer.get())), cause);
    ExpectPushRefused(std::move(buffer), cause);
  }

  void ExpectPushRefused(BufferPtr buffer, const char* cause) {
    EXPECT_EQ(harness_.Push(std::move(buffer)), GST_FLOW_ERROR) << cause;
    EXPECT_EQ(harness_.Pull(), nullptr);
    const std::vector<MessagePtr> errors = harness_.TakeMessages(GST_MESSAGE_ERROR);
    ASSERT_EQ(errors.size(), 1U);
    EXPECT_CONTAINS(TextOf(errors[0].get()), cause);
    EXPECT_SAME(harness_.Process(image_), JpegRoundTrip(image_, {}));
  }

  void ExpectMetaRefused(void (*spoil)(GstVideoMeta&), const char* cause) {
    BufferPtr buffer = Good();
    spoil(*gst_buffer_add_video_meta(buffer.get(), GST_VIDEO_FRAME_FLAG_NONE, GST_VIDEO_FORMAT_I420,
                                     64, 48));
    ExpectRefused(std::move(buffer), cause);
  }

  const Image image_ = Generate(Pattern::kNoise, 64, 48);
  Harness harness_{"dctsim", InfoFor(image_)};
};

TEST_F(BadBuffer, ThatIsShortIsRefused) {
  for (const gssize size : {4607, 0}) {
    BufferPtr buffer = Good();
    gst_buffer_set_size(buffer.get(), size);
    ExpectRefused(std::move(buffer), "too short");
  }
}

TEST_F(BadBuffer, WithAPlaneOutsideItsMemoryIsRefused) {
  ExpectMetaRefused([](GstVideoMeta& meta) { meta.offset[2] += 1; }, "plane 2 does not fit");
  ExpectMetaRefused([](GstVideoMeta& meta) { meta.offset[1] = 1 << 30; }, "plane 1 does not fit");
  ExpectMetaRefused([](GstVideoMeta& meta) { meta.stride[0] = G_MAXINT; }, "plane 0 does not fit");
  ExpectMetaRefused([](GstVideoMeta& meta) { meta.stride[0] = -64; }, "plane 0 does not fit");
  ExpectMetaRefused([](GstVideoMeta& meta) { meta.height = 4800; }, "does not fit");
}

TEST_F(BadBuffer, WithAPlaneAcrossTwoMemoriesIsRefused) {
  BufferPtr buffer(gst_buffer_append(gst_buffer_new_allocate(nullptr, 1000, nullptr),
                                     gst_buffer_new_allocate(nullptr, 3608, nullptr)));
  gst_buffer_add_video_meta(buffer.get(), GST_VIDEO_FRAME_FLAG_NONE, GST_VIDEO_FORMAT_I420, 64, 48);
  ExpectRefused(std::move(buffer), "plane 0 does not fit");
}

TEST_F(BadBuffer, WithAMetaThatContradictsTheCapsIsRefused) {
  ExpectMetaRefused([](GstVideoMeta& meta) { meta.width = 32; }, "32x48");
  ExpectMetaRefused([](GstVideoMeta& meta) { meta.format = GST_VIDEO_FORMAT_NV12; }, "format");
  ExpectMetaRefused([](GstVideoMeta& meta) { meta.stride[1] = 8; }, "stride is 8");
}

TEST_F(BadBuffer, ThatCannotBeMappedIsRefused) {
  ExpectMetaRefused(
      [](GstVideoMeta& meta) {
        meta.map = [](GstVideoMeta*, guint, GstMapInfo*, gpointer*, gint*,
                      GstMapFlags) -> gboolean { return FALSE; };
      },
      "cannot be mapped");
}

TEST_F(BadBuffer, WithACropOutsideTheFrameIsRefused) {
  BufferPtr buffer = Good();
  GstVideoCropMeta* const crop = gst_buffer_add_video_crop_meta(buffer.get());
  crop->x = G_MAXUINT;
  crop->width = crop->height = 8;
  ExpectRefused(std::move(buffer), "crop meta");
}

}  // namespace
}  // namespace dctsim::test
