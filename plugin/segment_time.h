// A timestamp's place in a segment. GStreamer's own functions log a critical unless it is in time.

#ifndef DCTSIM_PLUGIN_SEGMENT_TIME_H_
#define DCTSIM_PLUGIN_SEGMENT_TIME_H_

#include <gst/gst.h>

namespace dctsim::plugin {

inline GstClockTime StreamTime(const GstSegment& segment, GstClockTime timestamp) {
  if (segment.format != GST_FORMAT_TIME) return GST_CLOCK_TIME_NONE;
  return gst_segment_to_stream_time(&segment, GST_FORMAT_TIME, timestamp);
}

inline GstClockTime RunningTime(const GstSegment& segment, GstClockTime timestamp) {
  if (segment.format != GST_FORMAT_TIME) return GST_CLOCK_TIME_NONE;
  return gst_segment_to_running_time(&segment, GST_FORMAT_TIME, timestamp);
}

}  // namespace dctsim::plugin

#endif  // DCTSIM_PLUGIN_SEGMENT_TIME_H_
