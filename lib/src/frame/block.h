// The sizes of blocks and macroblocks, in samples along a side.

#ifndef DCTSIM_SRC_FRAME_BLOCK_H_
#define DCTSIM_SRC_FRAME_BLOCK_H_

#include <stdexcept>
#include <string>

#include "dctsim/settings.h"

namespace dctsim {

inline constexpr int kMacroblockSize = 16;
inline constexpr int kMaxBlockSize = 32;
inline constexpr int kMaxCoefficients = kMaxBlockSize * kMaxBlockSize;

inline void Validate(BlockSize size) {
  const int n = static_cast<int>(size);
  if (n != 4 && n != 8 && n != 16 && n != 32) {
    throw std::invalid_argument("block_size is " + std::to_string(n) +
                                ", but must be 4, 8, 16 or 32");
  }
}

}  // namespace dctsim

#endif  // DCTSIM_SRC_FRAME_BLOCK_H_
