// A tile reads many rows at once, which memory serves badly. So while one row of tiles is coded,
// the next is fetched in the order of its addresses, a tile's worth at a time.

#ifndef DCTSIM_SRC_FRAME_PREFETCHER_H_
#define DCTSIM_SRC_FRAME_PREFETCHER_H_

#include <algorithm>

#include "frame/geometry.h"

namespace dctsim {

inline constexpr int kCacheLine = 64;

enum class Access { kRead, kWrite };

template <Access kAccess>
class Prefetcher {
 public:
  Prefetcher(const PlaneView& view, const Rect& tile)
      : last_run_((view.width - 1) * view.step + kCacheLine - kRun), stride_(view.stride) {
    const Rect next = Clip({0, tile.y + tile.height, 1, tile.height}, view);
    if (next.height <= 0 || last_run_ < 0) return;
    rows_ = next.height;
    row_ = At(view, 0, next.y);
    runs_per_tile_ =
        DivideUp(rows_ * (DivideUp(last_run_, kRun) + 1), DivideUp(view.width, tile.width));
  }

  void Advance() {
    for (int run = 0; run < runs_per_tile_ && rows_ > 0; ++run) {
      const std::uint8_t* const first = row_ + std::min(x_, last_run_);
      for (int x = 0; x < kRun; x += kCacheLine) Fetch(first[x]);
      if (x_ < last_run_) {
        x_ += kRun;
      } else if (--rows_ > 0) {
        x_ = 0;
        row_ += stride_;
      }
    }
  }

  static void Fetch(const std::uint8_t& sample) {
#ifdef __x86_64__
    // GCC may drop a loop of builtins as idle, and needs a flag to emit prefetchw. CPUs without
    // that instruction pass over it.
    if constexpr (kAccess == Access::kWrite) {
      asm("prefetchw %0" : : "m"(sample));
    } else {
      asm("prefetcht1 %0" : : "m"(sample));
    }
#else
    __builtin_prefetch(&sample, kAccess == Access::kWrite ? 1 : 0, 2);
#endif
  }

 private:
  static constexpr int kRun = 4 * kCacheLine;

  int last_run_;  // Where it starts in a row.
  std::ptrdiff_t stride_;
  int runs_per_tile_ = 0;
  const std::uint8_t* row_ = nullptr;
  int rows_ = 0;
  int x_ = 0;
};

// For an element of an array that is fetched in turn. It may leave its last line to the next. It is
// needed soon, so it goes to the nearest cache.
template <class T>
[[gnu::always_inline]] inline void FetchObject(const T& object) {
  const auto* const bytes = reinterpret_cast<const std::uint8_t*>(&object);
  for (std::size_t i = 0; i < sizeof(T); i += kCacheLine) __builtin_prefetch(bytes + i);
}

}  // namespace dctsim

#endif  // DCTSIM_SRC_FRAME_PREFETCHER_H_
