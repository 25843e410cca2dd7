// Motion vectors.

#ifndef DCTSIM_SRC_MOTION_VECTOR_H_
#define DCTSIM_SRC_MOTION_VECTOR_H_

#include "measure/magnitude.h"

namespace dctsim {

// In the fractions of a luma sample that its codec uses.
struct MotionVector {
  int x = 0;
  int y = 0;

  // With one test, which a CPU foresees more often than two.
  constexpr bool operator==(const MotionVector& other) const {
    return ((x ^ other.x) | (y ^ other.y)) == 0;
  }
};

// The bits for one component of a vector, sent as a difference in a signed exponential Golomb code.
// MPEG-2's own codes (table B-10) grow in much the same way.
constexpr int ComponentBits(int difference) { return 1 + 2 * SizeOf(difference); }

}  // namespace dctsim

#endif  // DCTSIM_SRC_MOTION_VECTOR_H_
