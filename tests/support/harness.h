// GstHarness with images going in and out, and a bus to listen on.

#ifndef DCTSIM_TESTS_SUPPORT_HARNESS_H_
#define DCTSIM_TESTS_SUPPORT_HARNESS_H_

#include <gst/check/gstharness.h>

#include <memory>
#include <string>

#include "support/buffers.h"

namespace dctsim::test {

// The text of an error or a warning.
std::string TextOf(GstMessage* message);

class Harness {
 public:
  // `launch` is a chain of elements. Set() and element() refer to its first dctsim.
  Harness(const std::string& launch, const GstVideoInfo& info);
  Harness(const Harness&) = delete;
  Harness& operator=(const Harness&) = delete;
  ~Harness() { gst_bus_set_flushing(bus_.get(), TRUE); }

  GstHarness* get() const { return harness_.get(); }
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
  ObjectPtr<GstBus> bus_;
  std::unique_ptr<GstHarness, void (*)(GstHarness*)> harness_;
  GstElement* element_;
  GstVideoInfo info_ = {};
  int frame_ = 0;
};

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_SUPPORT_HARNESS_H_
