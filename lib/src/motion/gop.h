// Counts frames into groups of pictures, and says when one must start afresh.

#ifndef DCTSIM_SRC_MOTION_GOP_H_
#define DCTSIM_SRC_MOTION_GOP_H_

#include <array>

#include "dctsim/report.h"
#include "frame/picture.h"

namespace dctsim {

class Gop {
 public:
  // Makes the next frame an I-frame.
  void Restart() { length_ = {}; }

  // Counts a frame in, and says how to code it.
  FrameType Advance(const FrameFormat& format, const Settings& settings);

  // Whether that frame is the first since a restart, or since a change that calls for one.
  bool restarted() const { return restarted_; }

  // Makes an I-frame of the frame that was just counted in.
  void Cut() { LengthOf(format_) = 1; }

 private:
  int& LengthOf(const FrameFormat& format) {
    return length_[format.scan == Scan::kBottomField ? 1 : 0];
  }

  FrameFormat format_;
  Point grid_;
  bool predicts_ = false;  // Whether the last frame was kept as a reference.
  bool restarted_ = false;
  std::array<int, 2> length_ = {};  // Pictures so far in the GOP, for the top and bottom rows.
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_MOTION_GOP_H_
