#include "support/buffers.h"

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

}  // namespace dctsim::test
