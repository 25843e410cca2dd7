// From a mapped GStreamer frame to the library's view of it.

#ifndef DCTSIM_PLUGIN_FRAME_VIEW_H_
#define DCTSIM_PLUGIN_FRAME_VIEW_H_

#include <gst/video/video.h>

#include "dctsim/frame.h"

namespace dctsim::plugin {

// The visible part of a MappedFrame, which its crop meta gives, or else the size in `caps`.
FrameView ViewOf(const GstVideoFrame& frame, const GstVideoInfo& caps, GstClockTime duration);
RgbView RgbViewOf(const GstVideoFrame& frame, const GstVideoInfo& caps, GstClockTime duration);

}  // namespace dctsim::plugin

#endif  // DCTSIM_PLUGIN_FRAME_VIEW_H_
