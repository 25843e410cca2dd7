#include "support/harness.h"

#include <stdexcept>

namespace dctsim::test {
namespace {

// Calls visit(sample in the image, sample in the buffer).
template <class AnyImage, class Visitor>
void ForEachSample(AnyImage& image, const GstVideoInfo& info, GstBuffer* buffer, GstMapFlags flags,
                   Visitor visit) {
  GstVideoFrame frame;
  const auto no_ref = static_cast<GstMapFlags>(+flags | GST_VIDEO_FRAME_MAP_FLAG_NO_REF);
  if (!gst_video_frame_map(&frame, &info, buffer, no_ref)) throw std::runtime_error("cannot map");
  for (int p = 0; p < image.plane_count(); ++p) {
    const int width = image.planes[p].width;
    const std::ptrdiff_t step = GST_VIDEO_FRAME_COMP_PSTRIDE(&frame, p);
    for (std::ptrdiff_t y = 0; y < image.planes[p].height; ++y) {
      auto* const ours = &image.planes[p].samples[y * width];
      guint8* const theirs =
          GST_VIDEO_FRAME_COMP_DATA(&frame, p) + y * GST_VIDEO_FRAME_COMP_STRIDE(&frame, p);
      for (int x = 0; x < width; ++x) visit(ours[x], theirs[x * step]);
    }
  }
  gst_video_frame_unmap(&frame);
}

GstElement* FindDctSim(GstElement* bin) {
  GstElement* first = nullptr;
  for (const GList* child = GST_BIN_CHILDREN(bin); child != nullptr; child = child->next) {
    // Children are listed newest first.
    if (g_str_has_prefix(GST_OBJECT_NAME(child->data), "dctsim")) first = GST_ELEMENT(child->data);
  }
  return first;
}

}  // namespace

GstVideoInfo InfoFor(const Image& image, GstVideoFormat format, GstVideoInterlaceMode interlace) {
  const int fields = interlace == GST_VIDEO_INTERLACE_MODE_ALTERNATE ? 2 : 1;
  GstVideoInfo info;
  gst_video_info_set_interlaced_format(&info, format, interlace, image.width(),
                                       image.height() * fields);
  info.fps_n = 25;
  info.fps_d = 1;
  return info;
}

void WriteImage(const Image& image, const GstVideoInfo& info, GstBuffer* buffer) {
  ForEachSample(image, info, buffer, GST_MAP_WRITE, [](guint8 from, guint8& to) { to = from; });
}

Image ReadImage(const GstVideoInfo& info, GstBuffer* buffer) {
  const GstVideoFormatInfo& format = *info.finfo;
  ChromaFormat chroma = format.h_sub[1] == 1 ? ChromaFormat::k420 : ChromaFormat::k422;
  if (format.w_sub[1] == 0) chroma = ChromaFormat::k444;
  if (format.n_components == 1) chroma = ChromaFormat::kGray;
  Image image(info.width, GST_VIDEO_INFO_FIELD_HEIGHT(&info), chroma);
  ForEachSample(image, info, buffer, GST_MAP_READ, [](guint8& to, guint8 from) { to = from; });
  return image;
}

BufferPtr MakeBuffer(const Image& image, const GstVideoInfo& info) {
  BufferPtr buffer(gst_buffer_new_allocate(nullptr, info.size, nullptr));
  gst_buffer_memset(buffer.get(), 0, kFiller, info.size);
  WriteImage(image, info, buffer.get());
  return buffer;
}

std::string BytesOf(GstBuffer* buffer) {
  std::string bytes(gst_buffer_get_size(buffer), '\0');
  gst_buffer_extract(buffer, 0, bytes.data(), bytes.size());
  return bytes;
}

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
    : harness_(gst_harness_new_parse(launch.c_str())),
      element_(FindDctSim(harness_->element)),
      bus_(gst_bus_new()) {
  gst_element_set_bus(harness_->element, bus_);
  SetCaps(info);
}

Harness::~Harness() {
  gst_bus_set_flushing(bus_, TRUE);
  gst_harness_teardown(harness_);
  gst_object_unref(bus_);
}

void Harness::SetCaps(const GstVideoInfo& info) {
  info_ = info;
  gst_harness_set_src_caps(harness_, gst_video_info_to_caps(&info));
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
  return gst_harness_push(harness_, buffer.release());
}

BufferPtr Harness::Pull() const { return BufferPtr(gst_harness_try_pull(harness_)); }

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
  while (GstMessage* const message = gst_bus_pop_filtered(bus_, type)) {
    messages.emplace_back(message);
  }
  return messages;
}

}  // namespace dctsim::test
