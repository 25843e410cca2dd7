// Frames in memory. The plain formats are grey, BGR0 and planar YUV in 4:2:0, 4:2:2 and 4:4:4,
// in 8 bits, each with alpha or without.

#ifndef DCTSIM_TOOLS_FRAMES_H_
#define DCTSIM_TOOLS_FRAMES_H_

#include <gst/video/video.h>

#include "libav.h"

namespace dctsim::tool {

inline AVPixelFormat FormatOf(const AVFrame& frame) { return AVPixelFormat(frame.format); }
inline const AVPixFmtDescriptor& DescriptorOf(const AVFrame& frame) {
  return *av_pix_fmt_desc_get(FormatOf(frame));
}
inline std::uint8_t* RowOf(const AVFrame& frame, std::ptrdiff_t y, int plane = 0) {
  return frame.data[plane] + y * frame.linesize[plane];
}
// The width and the height of a component.
inline std::array<int, 2> SizeOf(const AVFrame& frame, int component) {
  if (component % 3 == 0) return {frame.width, frame.height};
  return {AV_CEIL_RSHIFT(frame.width, DescriptorOf(frame).log2_chroma_w),
          AV_CEIL_RSHIFT(frame.height, DescriptorOf(frame).log2_chroma_h)};
}

enum class Colours { kGrey, kRgb, kYuv };

struct Layout {
  static Layout Of(const AVFrame& frame);
  AVPixelFormat Plain() const;

  Colours colours = Colours::kRgb;
  bool alpha = false;
  bool half_width = false;  // Of the chroma.
  bool half_height = false;
};

// Another reference to the same pixels.
inline FramePtr Share(const AVFrame& frame) { return FramePtr(Check(av_frame_clone(&frame))); }
// `like` gives it its times, colours and all else that is not pixels.
FramePtr NewFrame(AVPixelFormat format, int width, int height, const AVFrame* like = nullptr);

// Of a plain format, less any alpha that GStreamer has no format for.
GstVideoInfo VideoInfoOf(const AVFrame& frame);

// Cuts the samples to 8 bits.
void CopyComponent(const AVFrame& from, int source, AVFrame& to, int target);
// Copies the samples that `format` has a place for. Red stands for grey.
FramePtr Repack(const AVFrame& from, AVPixelFormat format);

// To the format, size and colours of `to`.
FramePtr Convert(const AVFrame& from, FramePtr to);
inline FramePtr Convert(const AVFrame& from, AVPixelFormat format) {
  return Convert(from, NewFrame(format, from.width, from.height, &from));
}

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_FRAMES_H_
