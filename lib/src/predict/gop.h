// The state that MPEG-2 carries from frame to frame, and when it starts afresh.

#ifndef DCTSIM_SRC_PREDICT_GOP_H_
#define DCTSIM_SRC_PREDICT_GOP_H_

#include <optional>

#include "dctsim/report.h"
#include "picture.h"
#include "predict/motion_field.h"
#include "predict/reference_frame.h"

namespace dctsim {

// The decisions of the picture in hand, and of the last one with the same parity.
struct MotionHistory {
  MotionField current;
  MotionField previous;
  unsigned settings_serial = 0;  // Of the settings that `previous` was coded with.
};

class Gop {
 public:
  // Makes the next frame an I-frame.
  void Restart() { length_ = {}; }

  // Counts a frame in, and says how to code it.
  FrameType Advance(const FrameView& frame, const Settings& settings);

  // Null when no frame will be predicted from this one.
  ReferenceFrame* reference() { return reference_ ? &*reference_ : nullptr; }

  // Moves on to a picture of the frame.
  MotionHistory& BeginPicture(const Picture& picture, FrameType type);

 private:
  // What a frame must share with its reference.
  struct Layout {
    Size size;
    ChromaFormat chroma = ChromaFormat::k420;
    bool single_fields = false;

    bool operator==(const Layout&) const = default;
  };

  Layout layout_;
  Point grid_;
  std::array<int, 2> length_ = {};  // Pictures so far in the GOP, for the top and bottom rows.
  std::optional<ReferenceFrame> reference_;
  std::array<MotionHistory, 2> motion_;
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_PREDICT_GOP_H_
