// A tile reads many rows at once, which memory serves badly. So while one row of tiles is coded,
// the next is fetched in the order of its addresses, a tile's worth at a time.

#ifndef DCTSIM_SRC_FRAME_PREFETCHER_H_
#define DCTSIM_SRC_FRAME_PREFETCHER_H_

#include <algorithm>

#include "frame/geometry.h"

namespace dctsim {

enum class Access { kRead, kWrite };

template <Access kAccess>
class Prefetcher {
 public:
  Prefetcher(const PlaneView& view, const Rect& tile)
      : row_bytes_(view.width * view.step),
        stride_(view.stride),
        bytes_per_tile_(tile.width * tile.height * view.step) {
    const Rect next = Clip({0, tile.y + tile.height, 1, tile.height}, view);
    rows_ = next.height;
    if (rows_ > 0) row_ = At(view, 0, next.y);
  }

  void Advance() {
    for (int budget = bytes_per_tile_; budget > 0 && rows_ > 0;) {
      const int end = std::min(x_ + budget, row_bytes_);
      budget -= end - x_;
      for (; x_ < end; x_ += kCacheLine) Fetch(row_[x_]);
      if (x_ < row_bytes_) return;
      x_ = 0;
      if (--rows_ > 0) row_ += stride_;
    }
  }

  static void Fetch(const std::uint8_t& sample) {
#ifdef __x86_64__
    // The builtin needs a compiler flag to say this. CPUs without the instruction pass over it.
    if constexpr (kAccess == Access::kWrite) {
      asm("prefetchw %0" : : "m"(sample));
      return;
    }
#endif
    __builtin_prefetch(&sample, kAccess == Access::kWrite ? 1 : 0, 2);
  }

 private:
  static constexpr int kCacheLine = 64;

  int row_bytes_;
  std::ptrdiff_t stride_;
  int bytes_per_tile_;
  const std::uint8_t* row_ = nullptr;
  int rows_ = 0;
  int x_ = 0;
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_FRAME_PREFETCHER_H_
