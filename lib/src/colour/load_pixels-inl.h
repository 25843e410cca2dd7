// Takes one vector's worth of pixels from a row of RGB, a quarter at a time.

#if defined(DCTSIM_SRC_COLOUR_LOAD_PIXELS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_COLOUR_LOAD_PIXELS_INL_H_
#undef DCTSIM_SRC_COLOUR_LOAD_PIXELS_INL_H_
#else
#define DCTSIM_SRC_COLOUR_LOAD_PIXELS_INL_H_
#endif

#include <algorithm>

#include "colour/pixels-inl.h"
#include "simd/gather-inl.h"
#include "simd/parts-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

template <int kStep>
class PixelLoader {
 public:
  // Four pixels in each part, as bytes green, first, green, last. The last quarter is loaded from
  // further back, so as to read nothing past the last colour.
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
    } else if constexpr (!kWholeLoads) {
      const std::uint8_t* const first = row[0] + (x + 4 * quarter) * kStep;
      return quarter < 3 ? Shuffled(LoadParts(kBytes, first, 48), kSpread<0>)
                         : Shuffled(LoadParts(kBytes, first - 4, 48), kSpread<4>);
    } else {
      constexpr int kEarly = kStep == 4 ? 1 : kLanes;
      const bool last = quarter == 3;
      const Bytes bytes =
          hn::LoadU(kBytes, row[0] + (x + kLanes * quarter) * kStep - (last ? kEarly : 0));
      if constexpr (kStep == 4) return Shuffled(bytes, last ? kSpread<1> : kSpread<0>);
      if constexpr (kCanGather) {
        return Gathered(bytes, last ? kSpreadAll<kEarly> : kSpreadAll<0>, bytes);
      }
      return Shuffled(Permuted(bytes, last ? kTwelves<kEarly / 4> : kTwelves<0>), kSpread<0>);
    }
  }

  // Puts in order a vector whose parts each hold four bytes made from each quarter.
  static HWY_INLINE Bytes InOrder(Bytes quarters) {
    static constexpr auto kOrder =
        Permutation::From([](int i) { return i % kParts * 4 + i / kParts; });
    return kWholeLoads && kParts > 1 ? Permuted(quarters, kOrder) : quarters;
  }

  // Adds a quarter's samples, each the third byte of its lane, to those of the quarters before.
  // After the last, they are in order.
  static HWY_INLINE Bytes Collect(Bytes before, Sums samples, int quarter) {
    if constexpr (kCanGather && kWholeLoads) {
      static constexpr auto kPlaces = [] {
        std::array<Gather, 4> all = {};
        for (int i = 0; i < kPixels; ++i) all[i / kLanes].Take(i, i % kLanes * 4 + 2);
        all[0].written = ~std::uint64_t{0};
        return all;
      }();
      return Gathered(Cast<std::uint8_t>(samples), kPlaces[quarter], before);
    } else {
      static constexpr auto kPlaces = [] {
        std::array<Shuffle, 4> all = {};
        for (int i = 0; i < 64; ++i) {
          all[i / 16][i % 16] = i % 16 / 4 == i / 16 ? i % 4 * 4 + 2 : Shuffle::kZero;
        }
        return all;
      }();
      const Bytes placed = Shuffled(Cast<std::uint8_t>(samples), kPlaces[quarter]);
      if (quarter == 0) return placed;
      return quarter < 3 ? before | placed : InOrder(before | placed);
    }
  }

 private:
  // Two parts are as cheaply loaded one by one as permuted.
  static constexpr bool kWholeLoads = kStep == 4 || (kStep == 3 && kParts > 2);

  // Gives each part twelve bytes.
  template <int kSkippedLanes>
  static constexpr Permutation kTwelves = Permutation::From([](int i) {
    return kSkippedLanes + i / 4 * 3 + std::min(i % 4, 2);
  });

  template <int kSkipped>
  static constexpr Shuffle kSpread = Shuffle::From([](int i) {
    return kSkipped + i / 4 * kStep + (i % 2 == 0 ? 1 : i % 4 - 1);
  });

  template <int kSkipped>
  static constexpr Gather kSpreadAll = [] {
    Gather gather;
    for (int i = 0; i < kVectorBytes; ++i) {
      gather.Take(i, i / 16 * 4 * kStep + kSpread<kSkipped>[i % 16]);
    }
    return gather;
  }();
};

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_COLOUR_LOAD_PIXELS_INL_H_
