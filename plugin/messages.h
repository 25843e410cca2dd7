// What the element says on the bus about the frames it has coded.

#ifndef DCTSIM_PLUGIN_MESSAGES_H_
#define DCTSIM_PLUGIN_MESSAGES_H_

#include <gst/base/gstbasetransform.h>

#include "dctsim/report.h"

namespace dctsim::plugin {

// The element message named "dctsim". The report must hold a measurement.
void PostReport(GstBaseTransform* element, const GstBuffer* buffer, const Report& report);

// Warns once of a missing frame rate, and once for each target that is out of reach.
class RateWarnings {
 public:
  void Check(GstElement* element, int bitrate, const Report& report);

 private:
  int bitrate_ = 0;
  bool warned_of_reach_ = false;
  bool warned_of_duration_ = false;
};

}  // namespace dctsim::plugin

#endif  // DCTSIM_PLUGIN_MESSAGES_H_
