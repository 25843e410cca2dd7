#include "frame_view.h"

#include <algorithm>

#include "formats.h"

namespace dctsim::plugin {
namespace {

GstVideoRectangle VisibleArea(const GstVideoFrame& frame, const GstVideoInfo& caps) {
  const GstVideoCropMeta* const crop = gst_buffer_get_video_crop_meta(frame.buffer);
  if (crop == nullptr) return {0, 0, caps.width, caps.height};
  return {static_cast<gint>(crop->x), static_cast<gint>(crop->y), static_cast<gint>(crop->width),
          static_cast<gint>(crop->height)};
}

Scan ScanOf(const GstVideoFrame& frame) {
  if (HasSingleFields(frame.info)) {
    return GST_VIDEO_BUFFER_IS_BOTTOM_FIELD(frame.buffer) ? Scan::kBottomField : Scan::kTopField;
  }
  // A video meta's flags may mark a frame as interlaced too; mapping has merged them in.
  return GST_VIDEO_FRAME_IS_INTERLACED(&frame) ? Scan::kInterleaved : Scan::kProgressive;
}

}  // namespace

FrameView ViewOf(const GstVideoFrame& frame, const GstVideoInfo& caps, GstClockTime duration) {
  const GstVideoFormatInfo& format = *frame.info.finfo;
  GstVideoRectangle area = VisibleArea(frame, caps);
  if (HasSingleFields(caps)) area = {area.x, area.y / 2, area.w, (area.h + 1) / 2};

  FrameView view = {.chroma = ChromaOf(format), .scan = ScanOf(frame)};
  for (guint c = 0; c < std::min(format.n_components, 3U); ++c) {
    PlaneView& plane = view.planes[c];
    plane.width = GST_VIDEO_FORMAT_INFO_SCALE_WIDTH(&format, c, area.w);
    plane.height = GST_VIDEO_FORMAT_INFO_SCALE_HEIGHT(&format, c, area.h);
    plane.stride = GST_VIDEO_FRAME_COMP_STRIDE(&frame, c);
    plane.step = GST_VIDEO_FRAME_COMP_PSTRIDE(&frame, c);
    plane.data = GST_VIDEO_FRAME_COMP_DATA(&frame, c) + (area.y >> format.h_sub[c]) * plane.stride +
                 std::ptrdiff_t{area.x >> format.w_sub[c]} * plane.step;
  }
  if (duration <= G_MAXINT64) view.duration = std::chrono::nanoseconds(duration);
  return view;
}

// GStreamer numbers the components R, G, B wherever they lie.
RgbView RgbViewOf(const GstVideoFrame& frame, const GstVideoInfo& caps, GstClockTime duration) {
  const FrameView view = ViewOf(frame, caps, duration);
  return {view.planes, view.scan, view.duration};
}

}  // namespace dctsim::plugin
