#include "frame_clock.h"

#include <algorithm>
#include <utility>

namespace dctsim::plugin {
namespace {

// Containers round timestamps to as much as a millisecond.
constexpr GstClockTime kRounding = GST_MSECOND + GST_USECOND;
// A gap is longer than this, and this many times the interval before it.
constexpr GstClockTime kShortestGap = GST_SECOND;
constexpr GstClockTime kGapFactor = 3;

GstClockTime Distance(GstClockTime a, GstClockTime b) { return std::max(a, b) - std::min(a, b); }

}  // namespace

GstClockTime FrameClock::Tick(const GstBuffer* buffer, GstClockTime nominal) {
  ++ticks_;
  ++frames_;
  const GstClockTime stamp = GST_BUFFER_PTS(buffer);
  if (GST_CLOCK_TIME_IS_VALID(stamp) && stamp != stamp_) {
    if (GST_CLOCK_TIME_IS_VALID(stamp_) && !GST_BUFFER_IS_DISCONT(buffer)) {
      // In reverse play they fall.
      const GstClockTime interval = Distance(stamp, stamp_) / frames_;
      const GstClockTime before = std::exchange(interval_, interval);
      const bool is_nominal =
          GST_CLOCK_TIME_IS_VALID(nominal) && Distance(interval, nominal) <= kRounding;
      const bool is_gap = interval > kShortestGap &&
                          (!GST_CLOCK_TIME_IS_VALID(before) || interval / kGapFactor > before);
      if (is_nominal) {
        measured_ = GST_CLOCK_TIME_NONE;
      } else if (!is_gap && interval > 0) {
        measured_ = interval;
      }
    }
    stamp_ = stamp;
    frames_ = 0;
  }
  return GST_CLOCK_TIME_IS_VALID(measured_) ? measured_ : nominal;
}

}  // namespace dctsim::plugin
