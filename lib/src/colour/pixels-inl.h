// Where the pixels of a row of RGB lie.

#if defined(DCTSIM_SRC_COLOUR_PIXELS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_COLOUR_PIXELS_INL_H_
#undef DCTSIM_SRC_COLOUR_PIXELS_INL_H_
#else
#define DCTSIM_SRC_COLOUR_PIXELS_INL_H_
#endif

#include <algorithm>

#include "frame/geometry.h"
#include "frame/prefetcher.h"
#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

inline constexpr int kPixels = kVectorBytes;

// The pixels of a row that vectors take where they lie, if each must start at a multiple of `unit`.
constexpr int PixelsInPlace(int width, int unit) {
  return width >= kPixels && width % unit == 0 ? width : width / kPixels * kPixels;
}

// Calls body(x, next) for the vectors that cover a row, which is at least one wide. The last may
// overlap the one before, and is its own next. That the loop is sure to run lets its constants be
// set up once for all rows.
template <class Body>
HWY_INLINE void ForEachVector(std::ptrdiff_t width, const Body& body) {
  const std::ptrdiff_t last = width - kPixels;
  std::ptrdiff_t next = 0;
  std::ptrdiff_t x = 0;
  do {
    x = next;
    next = std::min(x + kPixels, last);
    body(x, next);
  } while (x < last);
}

// Packed pixels may hold blue first. So here the outer colours are called first and last, by their
// place in memory, and the arithmetic swaps their roles instead of the bytes.
constexpr bool IsBlueFirst(const PlaneViews& rgb) {
  return rgb[0].step > 1 && rgb[2].data < rgb[0].data;
}

// The first colour, green and the last colour of some pixel.
using PixelPointers = std::array<std::uint8_t*, 3>;

constexpr PlaneViews InMemoryOrder(const PlaneViews& rgb) {
  return IsBlueFirst(rgb) ? PlaneViews{rgb[2], rgb[1], rgb[0]} : rgb;
}

// Of colours that are in that order. The last row repeats.
constexpr PixelPointers RowOf(const PlaneViews& colours, int y) {
  y = std::min(y, colours[0].height - 1);
  return {At(colours[0], 0, y), At(colours[1], 0, y), At(colours[2], 0, y)};
}

// How many rows on the pixels are fetched, so that memory has the time to answer.
constexpr int RowsAhead(int width) { return width >= 768 ? 2 : 6; }

// A vector's worth.
template <int kStep>
HWY_INLINE void FetchPixels(const PixelPointers& row, std::ptrdiff_t x) {
  for (int run = 0; run < (kStep == 1 ? 3 : 1); ++run) {
    for (int i = 0; i < kPixels * kStep; i += kCacheLine) {
      Prefetcher<Access::kWrite>::Fetch(row[run][x * kStep + i]);
    }
  }
}

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_COLOUR_PIXELS_INL_H_
