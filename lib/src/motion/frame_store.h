// The picture being reconstructed, and the one that it is predicted from.

#ifndef DCTSIM_SRC_MOTION_FRAME_STORE_H_
#define DCTSIM_SRC_MOTION_FRAME_STORE_H_

#include <vector>

#include "frame/picture.h"

namespace dctsim {

// Samples around a stored picture that repeat its edge, in the luma. A block that lies further out
// is predicted from the same values, so it can be moved in.
inline constexpr int kBorder = 24;

// Its planes cover whole macroblocks and have a step of 1. U and V have one stride.
using StoredPicture = PlaneViews;

// Fields are kept on alternate rows, so that frames and fields can predict each other.
class FrameStore {
 public:
  // Makes room for frames like this one, or for pairs of fields like it.
  explicit FrameStore(const FrameFormat& format);

  StoredPicture Reference(const Picture& picture) {
    return In(last_[ParityOf(picture.structure)], picture);
  }
  StoredPicture Target(const Picture& picture) {
    return In(1 - last_[ParityOf(picture.structure)], picture);
  }

  // Makes the target the next reference.
  void Turn(Structure structure);

 private:
  StoredPicture In(int frame, const Picture& picture);

  std::array<std::ptrdiff_t, kMaxPlanes> origins_ = {};
  std::array<std::ptrdiff_t, kMaxPlanes> strides_ = {};
  std::ptrdiff_t frame_bytes_ = 0;
  std::vector<std::uint8_t> samples_;
  std::array<int, 2> last_ = {};  // For each parity, the frame that holds its reference.
};

// Fills the border beside one row of macroblocks, and above or below it at the picture's ends.
void DrawBorder(const StoredPicture& picture, int row);

}  // namespace dctsim

#endif  // DCTSIM_SRC_MOTION_FRAME_STORE_H_
