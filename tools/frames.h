// Frames in memory. The plain formats are grey, BGR0 and planar YUV in 4:2:0, 4:2:2 and 4:4:4,
// in 8 bits, each with alpha or without.

#ifndef DCTSIM_TOOLS_FRAMES_H_
#define DCTSIM_TOOLS_FRAMES_H_

#include <gst/video/video.h>

#include "libav.h"

namespace dctsim::tool {

inline AVPixelFormat FormatOf(const AVFrame& frame) {
  return static_cast<AVPixelFormat>(frame.format);
}
inline const AVPixFmtDescriptor& DescriptorOf(const AVFrame& frame) {
  return *av_pix_fmt_desc_get(FormatOf(frame));
}

struct Layout {
  enum class Colours { kGrey, kRgb, kYuv };

  static Layout Of(const AVFrame& frame);
  AVPixelFormat Plain() const;

  Colours colours = Colours::kRgb;
  bool alpha = false;
  bool half_width = false;  // Of the chroma.
  bool half_height = false;
};

// `like` gives it its times, colours and all else that is not pixels.
FramePtr NewFrame(AVPixelFormat format, int width, int height, const AVFrame* like = nullptr);

// Of a plain format, less any alpha that GStreamer has no format for.
GstVideoInfo VideoInfoOf(const AVFrame& frame);

// Copies the samples that `format` has a place for, cut to 8 bits. Red stands for grey.
FramePtr Repack(const AVFrame& from, AVPixelFormat format);

// To the format, size and colours of `to`.
FramePtr Convert(const AVFrame& from, FramePtr to);
FramePtr Convert(const AVFrame& from, AVPixelFormat format);

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_FRAMES_H_
