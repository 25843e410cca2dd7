// GstHarness with images going in and out, and a bus to listen on.

#ifndef DCTSIM_TESTS_SUPPORT_HARNESS_H_
#define DCTSIM_TESTS_SUPPORT_HARNESS_H_

#include <gst/check/gstharness.h>
#include <gst/video/video.h>

#include <memory>
#include <string>

#include "support/image.h"

namespace dctsim::test {

struct MiniObjectUnref {
  template <class T>
  void operator()(T* object) const {
    gst_mini_object_unref(GST_MINI_OBJECT_CAST(object));
  }
};
using BufferPtr = std::unique_ptr<GstBuffer, MiniObjectUnref>;
using MessagePtr = std::unique_ptr<GstMessage, MiniObjectUnref>;

inline constexpr GstClockTime kFrameTime = GST_SECOND / 25;

// At 25 frames a second.
GstVideoInfo InfoFor(const Image& image, GstVideoFormat format = GST_VIDEO_FORMAT_I420,
                     GstVideoInterlaceMode interlace = GST_VIDEO_INTERLACE_MODE_PROGRESSIVE);

// These follow the buffer's video meta, if it has one. Alpha and padding are left alone.
void WriteImage(const Image& image, const GstVideoInfo& info, GstBuffer* buffer);
Image ReadImage(const GstVideoInfo& info, GstBuffer* buffer);

// The rest of the buffer is `kFiller`.
inline constexpr std::uint8_t kFiller = 0xA5;
BufferPtr MakeBuffer(const Image& image, const GstVideoInfo& info);

std::string BytesOf(GstBuffer* buffer);

// The text of an error or a warning.
std::string TextOf(GstMessage* message);

class Harness {
 public:
  // `launch` is a chain of elements. Set() and element() refer to its first dctsim.
  Harness(const std::string& launch, const GstVideoInfo& info);
  Harness(const Harness&) = delete;
  Harness& operator=(const Harness&) = delete;
  ~Harness();

  GstHarness* get() const { return harness_; }
  GstElement* element() const { return element_; }
  const GstVideoInfo& info() const { return info_; }

  void SetCaps(const GstVideoInfo& info);
  void Set(const std::string& property, const std::string& value) const;

  // Stamps the buffer as the next frame.
  BufferPtr NextBuffer(const Image& image, guint flags = 0);
  void SkipFrames(int count) { frame_ += count; }

  GstFlowReturn Push(BufferPtr buffer) const;
  BufferPtr Pull() const;  // Null if nothing came out.

  // These throw if no frame comes out.
  Image Process(BufferPtr buffer) const;
  Image Process(const Image& image, guint flags = 0) { return Process(NextBuffer(image, flags)); }
  Clip Process(Clip clip);

  // Takes every message so far off the bus, and returns those of one type.
  std::vector<MessagePtr> TakeMessages(GstMessageType type) const;

 private:
  GstHarness* harness_;
  GstElement* element_;
  GstBus* bus_;
  GstVideoInfo info_ = {};
  int frame_ = 0;
};

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_SUPPORT_HARNESS_H_
