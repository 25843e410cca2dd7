// A buffer's times. Each is GST_CLOCK_TIME_NONE if unknown.

#ifndef DCTSIM_PLUGIN_TIMING_H_
#define DCTSIM_PLUGIN_TIMING_H_

#include <gst/video/video.h>

#include <cmath>

#include "formats.h"

namespace dctsim::plugin {

// GStreamer's own functions log a critical unless the segment is in time.
inline GstClockTime StreamTime(const GstSegment& segment, GstClockTime timestamp) {
  if (segment.format != GST_FORMAT_TIME) return GST_CLOCK_TIME_NONE;
  return gst_segment_to_stream_time(&segment, GST_FORMAT_TIME, timestamp);
}

inline GstClockTime RunningTime(const GstSegment& segment, GstClockTime timestamp) {
  if (segment.format != GST_FORMAT_TIME) return GST_CLOCK_TIME_NONE;
  return gst_segment_to_running_time(&segment, GST_FORMAT_TIME, timestamp);
}

// A stretch of the stream, as long as it takes to play.
inline GstClockTime RunningDuration(const GstSegment& segment, GstClockTime duration) {
  const double scaled = static_cast<double>(duration) / std::abs(segment.rate);
  return GST_CLOCK_TIME_IS_VALID(duration) && scaled < 1e18 ? static_cast<GstClockTime>(scaled)
                                                            : GST_CLOCK_TIME_NONE;
}

// By the frame rate, or else by the buffer.
inline GstClockTime DurationOf(const GstBuffer* buffer, const GstVideoInfo& caps) {
  if (caps.fps_n <= 0) return GST_BUFFER_DURATION(buffer);
  return gst_util_uint64_scale_int(GST_SECOND / (HasSingleFields(caps) ? 2 : 1), caps.fps_d,
                                   caps.fps_n);
}

}  // namespace dctsim::plugin

#endif  // DCTSIM_PLUGIN_TIMING_H_
