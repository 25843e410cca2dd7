// Decides, from a stream's events and flags, which frames must start a GOP.

#ifndef DCTSIM_PLUGIN_GOP_TRIGGERS_H_
#define DCTSIM_PLUGIN_GOP_TRIGGERS_H_

#include <gst/gst.h>

#include <mutex>
#include <vector>

namespace dctsim::plugin {

class GopTriggers {
 public:
  // Takes note of an event going either way, on any thread.
  void Observe(GstEvent* event);

  // Forgets the stream so far.
  void Reset();

  // Call for every buffer that arrives, those that QoS will drop included. The duration is in
  // running time too.
  bool StartsGop(const GstBuffer* buffer, GstClockTime running_time, GstClockTime duration);

 private:
  bool FollowsQosDrop(GstClockTime running_time, GstClockTime duration) const;

  std::mutex mutex_;
  bool fresh_ = true;
  std::vector<GstClockTime> requests_;  // Running times; 0 for the next frame.
  GstClockTime last_seen_ = GST_CLOCK_TIME_NONE;
  GstClockTime late_until_ = GST_CLOCK_TIME_NONE;
};

}  // namespace dctsim::plugin

#endif  // DCTSIM_PLUGIN_GOP_TRIGGERS_H_
