#include "gop_triggers.h"

#include <gst/video/video.h>

#include <algorithm>
#include <utility>

namespace dctsim::plugin {
namespace {

GstClockTime RequestedTime(GstEvent* event) {
  GstClockTime time = GST_CLOCK_TIME_NONE;
  if (GST_EVENT_TYPE(event) == GST_EVENT_CUSTOM_UPSTREAM) {
    gst_video_event_parse_upstream_force_key_unit(event, &time, nullptr, nullptr);
  } else {
    gst_video_event_parse_downstream_force_key_unit(event, nullptr, nullptr, &time, nullptr,
                                                    nullptr);
  }
  return GST_CLOCK_TIME_IS_VALID(time) ? time : 0;
}

}  // namespace

void GopTriggers::Reset() {
  const std::scoped_lock lock(mutex_);
  requests_.clear();
  last_seen_ = late_until_ = GST_CLOCK_TIME_NONE;
  fresh_ = true;
}

void GopTriggers::Observe(GstEvent* event) {
  if (GST_EVENT_TYPE(event) == GST_EVENT_FLUSH_STOP) return Reset();
  const std::scoped_lock lock(mutex_);
  if (GST_EVENT_TYPE(event) == GST_EVENT_QOS) {
    GstClockTimeDiff lateness = 0;
    GstClockTime time = GST_CLOCK_TIME_NONE;
    gst_event_parse_qos(event, nullptr, nullptr, &lateness, &time);
    if (lateness <= 0 || !GST_CLOCK_TIME_IS_VALID(time)) return;
    // Decoders drop what falls within twice the lateness; filters, within once.
    const GstClockTime until = time + 2 * static_cast<GstClockTime>(lateness);
    late_until_ = GST_CLOCK_TIME_IS_VALID(late_until_) ? std::max(late_until_, until) : until;
  } else if (gst_video_event_is_force_key_unit(event)) {
    const GstClockTime time = RequestedTime(event);
    if (std::ranges::find(requests_, time) == requests_.end()) requests_.push_back(time);
  }
}

// An element upstream that drops late frames marks the next one DISCONT, with nothing to tell it
// from a real break. But its QoS event passed through here: so it was a drop if frames are missing,
// and all of them were late. This element's own drops never show on its input.
bool GopTriggers::FollowsQosDrop(GstClockTime running_time, GstClockTime duration) const {
  for (const GstClockTime time : {running_time, duration, last_seen_, late_until_}) {
    if (!GST_CLOCK_TIME_IS_VALID(time)) return false;
  }
  return running_time > last_seen_ + duration * 3 / 2 && running_time <= late_until_ + 2 * duration;
}

bool GopTriggers::StartsGop(const GstBuffer* buffer, GstClockTime running_time,
                            GstClockTime duration) {
  const std::scoped_lock lock(mutex_);
  const bool broken = GST_BUFFER_IS_DISCONT(buffer) && !FollowsQosDrop(running_time, duration);
  last_seen_ = running_time;
  // GST_CLOCK_TIME_NONE is the largest time, so a frame without one answers every request.
  const auto answered =
      std::erase_if(requests_, [running_time](GstClockTime time) { return time <= running_time; });
  return std::exchange(fresh_, false) || broken || answered > 0;
}

}  // namespace dctsim::plugin
