// A macroblock has a row in each of dozens of cache lines, which the CPU cannot foresee. So each
// stands for a quarter of the lines that a stretch of four needs, and those are fetched ahead.

#ifndef DCTSIM_SRC_FRAME_MACROBLOCK_FETCH_H_
#define DCTSIM_SRC_FRAME_MACROBLOCK_FETCH_H_

#include "frame/prefetcher.h"

namespace dctsim {

inline constexpr int kMacroblocksAhead = 8;

// For one row of macroblocks in 4:2:0. Any of them may lie past the planes.
template <Access kAccess>
class LineFetcher {
 public:
  [[gnu::always_inline]] LineFetcher(const PlaneViews& planes, int row) {
#pragma GCC unroll 3
    for (int p = 0; p < kMaxPlanes; ++p) {
      const int top = row * SizeIn(p);
      if (top + SizeIn(p) > planes[p].height) continue;
      rows_[p] = {At(planes[p], 0, top), planes[p].width, SizeIn(p), planes[p].stride,
                  planes[p].step};
    }
  }

  [[gnu::always_inline]] void Fetch(std::ptrdiff_t macroblock) const {
    constexpr int kStretch = 4;
    const std::ptrdiff_t place = macroblock & (kStretch - 1);
#pragma GCC unroll 3
    for (int p = 0; p < kMaxPlanes; ++p) {
      const std::ptrdiff_t lines = SizeIn(p) / kStretch;
      const std::ptrdiff_t x = (macroblock - place) * SizeIn(p);
      if (x >= rows_[p].width) continue;
      const std::uint8_t* const first = At(rows_[p], x, place * lines);
      for (int y = 0; y < lines; ++y) Prefetcher<kAccess>::Fetch(first[y * rows_[p].stride]);
    }
  }

 private:
  static constexpr int SizeIn(int plane) { return plane == 0 ? 16 : 8; }

  PlaneViews rows_ = {};  // Empty past the planes.
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_FRAME_MACROBLOCK_FETCH_H_
