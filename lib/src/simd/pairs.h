// How blocks sit in SIMD vectors.
//
// The kernel codes a tile of neighbouring blocks at once, one block in each 32-bit lane. A lane
// holds a pair of 16-bit values from its block, so an n x n block takes n * n / 2 vectors, its
// slots. Rows and columns are then just different slots: nothing is transposed between passes, and
// a paired multiply-add works on both values at once.

#ifndef DCTSIM_SRC_SIMD_PAIRS_H_
#define DCTSIM_SRC_SIMD_PAIRS_H_

#include <cstdint>

namespace dctsim {

inline constexpr int kMaxLanes = 16;
inline constexpr int kMaxVectorBytes = 4 * kMaxLanes;

// Bit i stands for the block in lane i.
using LaneSet = std::uint32_t;
inline constexpr LaneSet kAllLanes = (1U << kMaxLanes) - 1;

// The contents of one lane. It has no initializers, so that a buffer of them costs nothing to make.
struct alignas(4) Pair {
  std::int16_t low;
  std::int16_t high;

  bool operator==(const Pair&) const = default;
  constexpr Pair operator-(Pair other) const {
    return {static_cast<std::int16_t>(low - other.low),
            static_cast<std::int16_t>(high - other.high)};
  }
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_SIMD_PAIRS_H_
