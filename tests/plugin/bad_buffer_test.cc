// A buffer that does not hold what it claims gets an error that names the cause, and goes no
// further.

#include "plugin/subject.h"
#include "support/expect.h"

namespace dctsim::test {
namespace {

class BadBuffer : public OnEachElement {
 protected:
  gssize size() const { return static_cast<gssize>(harness_.info().size); }
  BufferPtr Good() { return harness_.NextBuffer(image_); }

  // First while it is shared, so that the element works on a copy, and then as its only owner.
  void ExpectRefused(BufferPtr buffer, const std::string& cause) {
    ExpectPushRefused(BufferPtr(gst_buffer_ref(buffer.get())), cause);
    ExpectPushRefused(std::move(buffer), cause);
  }

  void ExpectPushRefused(BufferPtr buffer, const std::string& cause) {
    EXPECT_EQ(harness_.Push(std::move(buffer)), GST_FLOW_ERROR) << cause;
    EXPECT_EQ(harness_.Pull(), nullptr);
    const std::vector<MessagePtr> errors = harness_.TakeMessages(GST_MESSAGE_ERROR);
    ASSERT_EQ(errors.size(), 1U);
    EXPECT_CONTAINS(TextOf(errors[0].get()), cause);
    EXPECT_SAME(harness_.Process(image_), Jpeg(image_));
  }

  void ExpectMetaRefused(void (*spoil)(GstVideoMeta&), const std::string& cause) {
    BufferPtr buffer = Good();
    spoil(*gst_buffer_add_video_meta(buffer.get(), GST_VIDEO_FRAME_FLAG_NONE, format(), 64, 48));
    ExpectRefused(std::move(buffer), cause);
  }

  const Image image_ = Noise(64, 48);
  Harness harness_{Element(), Info(image_)};
};

RUN_ON_EACH_ELEMENT(BadBuffer);

TEST_P(BadBuffer, ThatIsShortIsRefused) {
  for (const gssize length : {size() - 1, gssize{0}}) {
    BufferPtr buffer = Good();
    gst_buffer_set_size(buffer.get(), length);
    ExpectRefused(std::move(buffer), "too short");
  }
}

TEST_P(BadBuffer, WithAPlaneOutsideItsMemoryIsRefused) {
  const std::string last = "plane " + std::to_string(harness_.info().finfo->n_planes - 1);
  ExpectMetaRefused([](GstVideoMeta& meta) { meta.offset[meta.n_planes - 1] += 1; },
                    last + " does not fit");
  ExpectMetaRefused(
      [](GstVideoMeta& meta) { meta.offset[meta.n_planes / 2] = 1 << 30; },
      "plane " + std::to_string(harness_.info().finfo->n_planes / 2) + " does not fit");
  ExpectMetaRefused([](GstVideoMeta& meta) { meta.stride[0] = G_MAXINT; }, "plane 0 does not fit");
  ExpectMetaRefused([](GstVideoMeta& meta) { meta.stride[0] = -64; }, "plane 0 does not fit");
  ExpectMetaRefused([](GstVideoMeta& meta) { meta.height = 4800; }, "does not fit");
}

TEST_P(BadBuffer, WithAPlaneAcrossTwoMemoriesIsRefused) {
  BufferPtr buffer(gst_buffer_append(gst_buffer_new_allocate(nullptr, 1000, nullptr),
                                     gst_buffer_new_allocate(nullptr, size() - 1000, nullptr)));
  gst_buffer_add_video_meta(buffer.get(), GST_VIDEO_FRAME_FLAG_NONE, format(), 64, 48);
  ExpectRefused(std::move(buffer), "plane 0 does not fit");
}

TEST_P(BadBuffer, WithAMetaThatContradictsTheCapsIsRefused) {
  ExpectMetaRefused([](GstVideoMeta& meta) { meta.width = 32; }, "32x48");
  ExpectMetaRefused([](GstVideoMeta& meta) { meta.format = GST_VIDEO_FORMAT_NV12; }, "format");
  ExpectMetaRefused([](GstVideoMeta& meta) { meta.stride[meta.n_planes / 2] = 8; }, "stride is 8");
}

TEST_P(BadBuffer, ThatCannotBeMappedIsRefused) {
  ExpectMetaRefused(
      [](GstVideoMeta& meta) {
        meta.map = [](GstVideoMeta*, guint, GstMapInfo*, gpointer*, gint*,
                      GstMapFlags) -> gboolean { return FALSE; };
      },
      "cannot be mapped");
}

TEST_P(BadBuffer, WithACropOutsideTheFrameIsRefused) {
  BufferPtr buffer = Good();
  GstVideoCropMeta* const crop = gst_buffer_add_video_crop_meta(buffer.get());
  crop->x = G_MAXUINT;
  crop->width = crop->height = 8;
  ExpectRefused(std::move(buffer), "crop meta");
}

}  // namespace
}  // namespace dctsim::test
