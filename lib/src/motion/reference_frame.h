// The last reconstructed frame, which the next is predicted from.

#ifndef DCTSIM_SRC_MOTION_REFERENCE_FRAME_H_
#define DCTSIM_SRC_MOTION_REFERENCE_FRAME_H_

#include <vector>

#include "frame/picture.h"
#include "frame/window.h"

namespace dctsim {

// Its planes have a step of 1, and a margin of repeated edge samples as far as any macroblock
// reaches. Fields are kept on alternate rows, so frames and fields can predict each other.
class ReferenceFrame {
 public:
  // Makes room for frames like this one, or for pairs of fields like it.
  explicit ReferenceFrame(const FrameFormat& format);

  const FrameFormat& format() const { return format_; }

  // The counterpart of a picture's plane.
  PlaneView PlaneFor(const Picture& picture, int plane) const;

  // Keeps one band of a coded picture.
  void Keep(const Picture& picture, int band, WindowCopier copier);

 private:
  FrameFormat format_;
  std::array<PlaneView, kMaxPlanes> planes_ = {};
  std::vector<std::uint8_t> samples_;
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_MOTION_REFERENCE_FRAME_H_
