// Moves one vector's worth of pixels between a row of RGB and lanes. Each part of a vector (see
// simd/parts-inl.h) serves sixteen pixels in a row.

#if defined(DCTSIM_SRC_COLOUR_PIXELS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_COLOUR_PIXELS_INL_H_
#undef DCTSIM_SRC_COLOUR_PIXELS_INL_H_
#else
#define DCTSIM_SRC_COLOUR_PIXELS_INL_H_
#endif

#include <algorithm>
#include <cstring>

#include "frame/geometry.h"
#include "simd/parts-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

inline constexpr int kPixels = kVectorBytes;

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

// With a step of 4, each pixel is taken to start at its first colour and to end with a spare byte.
template <int kStep>
class Pixels {
 public:
  // The pixels of a row that vectors may touch where they lie. The last pixel has no spare byte.
  static constexpr int InPlace(int width) {
    return (width - (kStep == 4 ? 1 : 0)) / kPixels * kPixels;
  }

  // Pixels 4 * quarter to 4 * quarter + 3 of each sixteen, as bytes green, first, green, last.
  static HWY_INLINE Bytes Load(const PixelPointers& row, std::ptrdiff_t x, int quarter) {
    if constexpr (kStep == 1) {
      const Bytes green = hn::LoadU(kBytes, row[1] + x);
      const auto with_green = [&](int colour) DCTSIM_LAMBDA {
        const Bytes other = hn::LoadU(kBytes, row[colour] + x);
        return quarter < 2 ? ZipLow<std::uint8_t>(green, other)
                           : ZipHigh<std::uint8_t>(green, other);
      };
      return quarter % 2 == 0 ? ZipLow<std::uint16_t>(with_green(0), with_green(2))
                              : ZipHigh<std::uint16_t>(with_green(0), with_green(2));
    } else {
      // Three-byte pixels take their last quarter from further back, so as to read no further.
      const bool early = kStep == 3 && quarter == 3;
      const std::uint8_t* const first = row[0] + (x + 4 * quarter) * kStep - (early ? 4 : 0);
      return Shuffled(LoadParts(kBytes, first, 16 * kStep), early ? kSpread<4> : kSpread<0>);
    }
  }

  // Each part of a colour has its eight even pixels, then its eight odd ones.
  static HWY_INLINE void Store(const Vectors<Bytes, 3>& colours, const PixelPointers& row,
                               std::ptrdiff_t x) {
    std::uint8_t* const first = row[0] + x * kStep;
    const auto in_order = [&](int colour)
                              DCTSIM_LAMBDA { return Shuffled(colours[colour], kInOrder); };
    if constexpr (kStep == 1) {
      Repeat<3, true>([&](int i) DCTSIM_LAMBDA { hn::StoreU(in_order(i), kBytes, row[i] + x); });
    } else if constexpr (kStep == 3) {
      Repeat<3, true>([&](int i) DCTSIM_LAMBDA {
        StoreParts(hn::Or3(Shuffled(colours[0], kWeave[i][0]), Shuffled(colours[1], kWeave[i][1]),
                           Shuffled(colours[2], kWeave[i][2])),
                   first + 16 * i, 48);
      });
    } else {
      const Bytes zero = hn::Zero(kBytes);
      const Bytes spare = Cast<std::uint8_t>(hn::Set(kUnsignedSums, 0xFF000000));
      Repeat<4, true>([&](int i) DCTSIM_LAMBDA {
        const auto zip = [&](Bytes a, Bytes b) DCTSIM_LAMBDA {
          return i < 2 ? ZipLow<std::uint8_t>(a, b) : ZipHigh<std::uint8_t>(a, b);
        };
        const Bytes low = zip(in_order(0), in_order(1));
        const Bytes high = zip(in_order(2), zero);
        const Bytes pixels =
            i % 2 == 0 ? ZipLow<std::uint16_t>(low, high) : ZipHigh<std::uint16_t>(low, high);
        StoreParts(pixels | (LoadParts(kBytes, first + 16 * i, 64) & spare), first + 16 * i, 64);
      });
    }
  }

 private:
  template <int kSkipped>
  static constexpr Shuffle kSpread = Shuffle::From([](int i) {
    return kSkipped + i / 4 * kStep + (i % 2 == 0 ? 1 : i % 4 - 1);
  });

  static constexpr Shuffle kInOrder = Shuffle::From([](int i) { return i / 2 + i % 2 * 8; });

  // What each sixteen bytes of three-byte pixels take from each colour.
  static constexpr auto kWeave = [] {
    std::array<std::array<Shuffle, 3>, 3> all = {};
    for (int i = 0; i < 48; ++i) {
      for (int colour = 0; colour < 3; ++colour) {
        all[i / 16][colour][i % 16] = i % 3 == colour ? kInOrder[i / 3] : Shuffle::kZero;
      }
    }
    return all;
  }();
};

// A copy of the end of a row, with room for a whole vector.
template <int kStep>
class RowEnd {
 public:
  RowEnd(const PlaneViews& rgb, int y)
      : row_(PixelAt(rgb, Pixels<kStep>::InPlace(rgb[0].width), y)),
        count_(rgb[0].width - Pixels<kStep>::InPlace(rgb[0].width)) {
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
