// GStreamer trusts a buffer to match its caps and its metas. This checks.

#ifndef DCTSIM_PLUGIN_MAPPED_FRAME_H_
#define DCTSIM_PLUGIN_MAPPED_FRAME_H_

#include <gst/video/video.h>

#include <memory>

namespace dctsim::plugin {

// Such a buffer is no frame.
inline bool IsEmptyGap(GstBuffer* buffer) {
  return gst_buffer_get_size(buffer) == 0 && GST_BUFFER_FLAG_IS_SET(buffer, GST_BUFFER_FLAG_GAP);
}

// Maps a buffer for reading and writing while it lives. Shared or read-only memory gets copied.
class MappedFrame {
 public:
  // Throws std::invalid_argument, naming the cause, unless the buffer holds all that it claims.
  MappedFrame(const GstVideoInfo& info, GstBuffer* buffer);
  MappedFrame(const MappedFrame&) = delete;
  MappedFrame& operator=(const MappedFrame&) = delete;

  GstVideoFrame* get() { return &frame_; }

 private:
  struct Unmap {
    void operator()(GstVideoFrame* frame) const { gst_video_frame_unmap(frame); }
  };

  GstVideoFrame frame_ = {};
  std::unique_ptr<GstVideoFrame, Unmap> mapping_;  // Also ends if the constructor throws.
};

}  // namespace dctsim::plugin

#endif  // DCTSIM_PLUGIN_MAPPED_FRAME_H_
