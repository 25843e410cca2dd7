#include "mapped_frame.h"

#include <algorithm>
#include <cstdint>
#include <stdexcept>
#include <string>

namespace dctsim::plugin {
namespace {

using std::to_string;

std::string SizeText(std::int64_t width, std::int64_t height) {
  return to_string(width) + "x" + to_string(height);
}

void CheckMeta(const GstVideoMeta& meta, const GstVideoInfo& info, gsize buffer_size) {
  if (meta.format != GST_VIDEO_INFO_FORMAT(&info) || meta.n_planes != info.finfo->n_planes) {
    throw std::invalid_argument("the video meta's format or planes differ from those of " +
                                std::string(info.finfo->name) + ", which the caps name");
  }
  if (meta.width < static_cast<guint>(info.width) || meta.width > G_MAXINT / 2 ||
      meta.height < static_cast<guint>(info.height) || meta.height > G_MAXINT / 2) {
    throw std::invalid_argument("the video meta's size of " + SizeText(meta.width, meta.height) +
                                " does not suit the caps' " + SizeText(info.width, info.height));
  }
  for (guint plane = 0; plane < meta.n_planes; ++plane) {
    if (meta.offset[plane] >= buffer_size) {
      throw std::invalid_argument("plane " + to_string(plane) + " does not fit its memory: the " +
                                  "video meta starts it at byte " + to_string(meta.offset[plane]) +
                                  " of a buffer of " + to_string(buffer_size));
    }
  }
}

void CheckFit(const GstVideoFrame& frame, guint component) {
  const guint plane = GST_VIDEO_FRAME_COMP_PLANE(&frame, component);
  const GstMapInfo& map = frame.map[frame.meta != nullptr ? plane : 0];
  const auto size = static_cast<std::int64_t>(map.size);
  const std::int64_t start = reinterpret_cast<std::intptr_t>(frame.data[plane]) -
                             reinterpret_cast<std::intptr_t>(map.data);
  // A meta with a map function of its own may hand out memory that the map does not describe.
  if (map.data == nullptr || start < 0 || start > size) return;

  const std::int64_t first = start + GST_VIDEO_FRAME_COMP_POFFSET(&frame, component);
  const std::int64_t down = std::int64_t{GST_VIDEO_FRAME_COMP_HEIGHT(&frame, component) - 1} *
                            GST_VIDEO_FRAME_COMP_STRIDE(&frame, component);
  const std::int64_t along = std::int64_t{GST_VIDEO_FRAME_COMP_WIDTH(&frame, component) - 1} *
                             GST_VIDEO_FRAME_COMP_PSTRIDE(&frame, component);
  const std::int64_t lowest = first + std::min<std::int64_t>(down, 0);
  const std::int64_t highest = first + std::max<std::int64_t>(down, 0) + along;
  if (lowest < 0 || highest >= size) {
    throw std::invalid_argument("plane " + to_string(plane) +
                                " does not fit its memory: it spans bytes " + to_string(lowest) +
                                " to " + to_string(highest) + " of " + to_string(size));
  }
}

void CheckCrop(const GstVideoFrame& frame) {
  const GstVideoCropMeta* const crop = gst_buffer_get_video_crop_meta(frame.buffer);
  if (crop == nullptr) return;
  if (crop->width == 0 || std::int64_t{crop->x} + crop->width > frame.info.width ||
      crop->height == 0 || std::int64_t{crop->y} + crop->height > frame.info.height) {
    throw std::invalid_argument("the crop meta's " + SizeText(crop->width, crop->height) + " at " +
                                to_string(crop->x) + "," + to_string(crop->y) +
                                " does not fit the frame's " +
                                SizeText(frame.info.width, frame.info.height));
  }
}

}  // namespace

MappedFrame::MappedFrame(const GstVideoInfo& info, GstBuffer* buffer) {
  const gsize size = gst_buffer_get_size(buffer);
  if (const GstVideoMeta* const meta = gst_buffer_get_video_meta(buffer)) {
    CheckMeta(*meta, info, size);
  } else if (size < info.size) {
    throw std::invalid_argument("the buffer is too short: it has " + to_string(size) +
                                " bytes, but a " + SizeText(info.width, info.height) + " " +
                                info.finfo->name + " frame needs " + to_string(info.size));
  }
  // A second reference would make the buffer read-only.
  constexpr auto kFlags = static_cast<GstMapFlags>(static_cast<int>(GST_MAP_READWRITE) |
                                                   GST_VIDEO_FRAME_MAP_FLAG_NO_REF);
  if (!gst_video_frame_map(&frame_, &info, buffer, kFlags)) {
    throw std::invalid_argument("the buffer's memory cannot be mapped for writing");
  }
  mapping_.reset(&frame_);
  for (guint component = 0; component < info.finfo->n_components; ++component) {
    CheckFit(frame_, component);
  }
  CheckCrop(frame_);
}

}  // namespace dctsim::plugin
