// From GStreamer's buffers to the library's views. GStreamer trusts a buffer to match its caps and
// its meta; these check, and throw std::invalid_argument with the cause.

#ifndef DCTSIM_PLUGIN_FRAME_VIEW_H_
#define DCTSIM_PLUGIN_FRAME_VIEW_H_

#include <gst/video/video.h>

#include "dctsim/frame.h"

namespace dctsim::plugin {

// Maps a buffer for reading and writing while it lives. Shared or read-only memory gets copied.
class MappedFrame {
 public:
  MappedFrame(const GstVideoInfo& info, GstBuffer* buffer);
  MappedFrame(const MappedFrame&) = delete;
  MappedFrame& operator=(const MappedFrame&) = delete;
  ~MappedFrame() { gst_video_frame_unmap(&frame_); }

  GstVideoFrame* get() { return &frame_; }

 private:
  GstVideoFrame frame_ = {};
};

// The visible part of a mapped frame, which its crop meta gives, or else the size in `caps`.
FrameView ViewOf(const GstVideoFrame& frame, const GstVideoInfo& caps);

// By the frame rate, or else by the buffer. GST_CLOCK_TIME_NONE if neither tells.
GstClockTime DurationOf(const GstBuffer* buffer, const GstVideoInfo& caps);

}  // namespace dctsim::plugin

#endif  // DCTSIM_PLUGIN_FRAME_VIEW_H_
