// The time that each frame stands for, which the bitrate is spread over.
//
// Caps and durations are often nominal: in a variable-rate file, only the timestamps are true. The
// next one is not known yet, so a frame gets the time since the one before.

#ifndef DCTSIM_PLUGIN_FRAME_CLOCK_H_
#define DCTSIM_PLUGIN_FRAME_CLOCK_H_

#include <gst/gst.h>

namespace dctsim::plugin {

class FrameClock {
 public:
  // Call for every buffer that arrives. `nominal` is what the caps or the buffer say. Returns the
  // frame's time. Either may be GST_CLOCK_TIME_NONE.
  GstClockTime Tick(const GstBuffer* buffer, GstClockTime nominal);

  // The next timestamp has nothing to do with the last, as after a seek.
  void Break() { *this = {}; }

  // Whether a time that is unknown now may be known soon.
  bool starting() const { return GST_CLOCK_TIME_IS_VALID(stamp_) && ticks_ <= 2; }

 private:
  GstClockTime stamp_ = GST_CLOCK_TIME_NONE;  // The last one...
  guint64 frames_ = 0;                        // ...and the frames since.
  guint64 ticks_ = 0;
  GstClockTime interval_ = GST_CLOCK_TIME_NONE;  // The last that was seen, believed or not.
  GstClockTime measured_ =
      GST_CLOCK_TIME_NONE;  // The last believed, unless it was the nominal one.
};

}  // namespace dctsim::plugin

#endif  // DCTSIM_PLUGIN_FRAME_CLOCK_H_
