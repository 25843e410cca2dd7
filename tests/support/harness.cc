#include "support/harness.h"

#include <stdexcept>

namespace dctsim::test {
namespace {

GstElement* FindDctSim(GstElement* bin) {
  GstElement* first = nullptr;
  for (const GList* child = GST_BIN_CHILDREN(bin); child != nullptr; child = child->next) {
    // Children are listed newest first.
    if (g_str_has_prefix(GST_OBJECT_NAME(child->data), "dctsim")) first = GST_ELEMENT(child->data);
  }
  return first;
}

}  // namespace

std::string TextOf(GstMessage* message) {
  g_autoptr(GError) error = nullptr;
  if (GST_MESSAGE_TYPE(message) == GST_MESSAGE_ERROR) {
    gst_message_parse_error(message, &error, nullptr);
  } else {
    gst_message_parse_warning(message, &error, nullptr);
  }
  return error->message;
}

// gst_harness_new_parse() wraps its elements in a bin.
Harness::Harness(const std::string& launch, const GstVideoInfo& info)
    : bus_(gst_bus_new()),
      harness_(gst_harness_new_parse(launch.c_str()), gst_harness_teardown),
      element_(FindDctSim(harness_->element)) {
  gst_element_set_bus(harness_->element, bus_.get());
  SetCaps(info);
}

void Harness::SetCaps(const GstVideoInfo& info) {
  info_ = info;
  gst_harness_set_src_caps(get(), gst_video_info_to_caps(&info));
}

void Harness::Set(const std::string& property, const std::string& value) const {
  gst_util_set_object_arg(G_OBJECT(element_), property.c_str(), value.c_str());
}

BufferPtr Harness::NextBuffer(const Image& image, guint flags) {
  BufferPtr buffer = MakeBuffer(image, info_);
  GST_BUFFER_PTS(buffer.get()) = frame_++ * kFrameTime;
  GST_BUFFER_DURATION(buffer.get()) = kFrameTime;
  GST_BUFFER_FLAG_SET(buffer.get(), flags);
  return buffer;
}

GstFlowReturn Harness::Push(BufferPtr buffer) const {
  return gst_harness_push(get(), buffer.release());
}

BufferPtr Harness::Pull() const { return BufferPtr(gst_harness_try_pull(get())); }

Image Harness::Process(BufferPtr buffer) const {
  const GstFlowReturn flow = Push(std::move(buffer));
  const BufferPtr out = Pull();
  if (out == nullptr) throw std::runtime_error(std::string("no frame: ") + gst_flow_get_name(flow));
  g_autoptr(GstCaps) caps = gst_pad_get_current_caps(harness_->sinkpad);
  GstVideoInfo info;
  gst_video_info_from_caps(&info, caps);
  return ReadImage(info, out.get());
}

Clip Harness::Process(Clip clip) {
  for (Image& image : clip) image = Process(image);
  return clip;
}

std::vector<MessagePtr> Harness::TakeMessages(GstMessageType type) const {
  std::vector<MessagePtr> messages;
  while (GstMessage* const message = gst_bus_pop_filtered(bus_.get(), type)) {
    messages.emplace_back(message);
  }
  return messages;
}

}  // namespace dctsim::test
