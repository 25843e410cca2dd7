// A macroblock has a row in each of dozens of cache lines, which the CPU cannot foresee. So each
// stands for a quarter of the lines that a stretch of four needs, and those are fetched ahead.

#ifndef DCTSIM_SRC_FRAME_MACROBLOCK_FETCH_H_
#define DCTSIM_SRC_FRAME_MACROBLOCK_FETCH_H_

#include "frame/prefetcher.h"

namespace dctsim {

inline constexpr int kMacroblocksAhead = 8;

// The planes are in 4:2:0. The macroblock may lie past them.
template <Access kAccess>
[[gnu::always_inline]] inline void FetchLines(const PlaneViews& planes, Point index) {
  constexpr int kStretch = 4;
#pragma GCC unroll 3
  for (int p = 0; p < kMaxPlanes; ++p) {
    const int size = p == 0 ? 16 : 8;
    const int x = index.x / kStretch * kStretch * size;
    const int top = index.y * size + index.x % kStretch * (size / kStretch);
    if (x >= planes[p].width || top + size / kStretch > planes[p].height) continue;
    for (int y = 0; y < size / kStretch; ++y) {
      Prefetcher<kAccess>::Fetch(*At(planes[p], x, top + y));
    }
  }
}

}  // namespace dctsim

#endif  // DCTSIM_SRC_FRAME_MACROBLOCK_FETCH_H_
