// The sizes of blocks and macroblocks, in samples along a side.

#ifndef DCTSIM_SRC_BLOCK_H_
#define DCTSIM_SRC_BLOCK_H_

#include "dctsim/settings.h"

namespace dctsim {

inline constexpr int kMacroblockSize = 16;
inline constexpr int kMaxBlockSize = 32;
inline constexpr int kMaxCoefficients = kMaxBlockSize * kMaxBlockSize;

constexpr int BlockSizeOf(const Settings& settings) {
  return settings.mode == Mode::kMpeg2 ? 8 : static_cast<int>(settings.block_size);
}

}  // namespace dctsim

#endif  // DCTSIM_SRC_BLOCK_H_
