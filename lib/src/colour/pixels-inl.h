// Where the pixels of a row of RGB lie, and which of them vectors can reach.

#if defined(DCTSIM_SRC_COLOUR_PIXELS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_COLOUR_PIXELS_INL_H_
#undef DCTSIM_SRC_COLOUR_PIXELS_INL_H_
#else
#define DCTSIM_SRC_COLOUR_PIXELS_INL_H_
#endif

#include <algorithm>
#include <cstring>

#include "frame/geometry.h"
#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

inline constexpr int kPixels = kVectorBytes;

// The pixels of a row that vectors take where they lie. The last vector may overlap the one before,
// if it starts where the chroma's filters do not notice.
constexpr int PixelsInPlace(int width) {
  return width >= kPixels && width % 16 == 0 ? width : width / kPixels * kPixels;
}

// Packed pixels may hold blue first. So here the outer colours are called first and last, by their
// place in memory, and the arithmetic swaps their roles instead of the bytes.
constexpr bool IsBlueFirst(const PlaneViews& rgb) {
  return rgb[0].step > 1 && rgb[2].data < rgb[0].data;
}

// The first colour, green and the last colour of some pixel.
using PixelPointers = std::array<std::uint8_t*, 3>;

constexpr PixelPointers PixelAt(const PlaneViews& rgb, int x, int y) {
  const int first = IsBlueFirst(rgb) ? 2 : 0;
  return {At(rgb[first], x, y), At(rgb[1], x, y), At(rgb[2 - first], x, y)};
}

// A copy of the pixels of a row that are not in place, with room for a whole vector. There must be
// at least one.
template <int kStep>
class RowEnd {
 public:
  RowEnd(const PlaneViews& rgb, int y)
      : row_(PixelAt(rgb, PixelsInPlace(rgb[0].width), y)),
        count_(std::max(rgb[0].width - PixelsInPlace(rgb[0].width), 1)) {
    for (int run = 0; run < kRuns; ++run) std::memcpy(pixels()[run], row_[run], RunBytes());
  }

  PixelPointers pixels() {
    constexpr std::ptrdiff_t kApart = kStep == 1 ? kPixels : 1;
    return {bytes_.data(), bytes_.data() + kApart, bytes_.data() + 2 * kApart};
  }

  void RepeatLastPixel() {
    for (std::uint8_t* const colour : pixels()) {
      for (int x = count_; x < RoundUp(count_, 16); ++x) {
        colour[x * kStep] = colour[(count_ - 1) * kStep];
      }
    }
  }

  void WriteBack() {
    for (int run = 0; run < kRuns; ++run) std::memcpy(row_[run], pixels()[run], RunBytes());
  }

 private:
  static constexpr int kRuns = kStep == 1 ? 3 : 1;

  std::size_t RunBytes() const { return count_ * kStep - (kStep == 4 ? 1 : 0); }

  PixelPointers row_;
  int count_;
  std::array<std::uint8_t, std::size_t{4}* kPixels> bytes_ = {};
};

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_COLOUR_PIXELS_INL_H_
