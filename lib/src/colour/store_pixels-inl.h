// Puts one vector's worth of pixels into a row of RGB.

#if defined(DCTSIM_SRC_COLOUR_STORE_PIXELS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_COLOUR_STORE_PIXELS_INL_H_
#undef DCTSIM_SRC_COLOUR_STORE_PIXELS_INL_H_
#else
#define DCTSIM_SRC_COLOUR_STORE_PIXELS_INL_H_
#endif

#include "colour/pixels-inl.h"
#include "simd/gather-inl.h"
#include "simd/parts-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

// The three colours of every other pixel. They are yet to saturate.
using Colours = Vectors<Pairs, 3>;

template <int kStep>
class PixelStorer {
 public:
  static HWY_INLINE void Store(const Colours& even, const Colours& odd, const PixelPointers& row,
                               std::ptrdiff_t x) {
    std::uint8_t* const first = row[0] + x * kStep;
    if constexpr (kStep == 3 && !kCanGather) return StoreByWeaving(even, odd, first);
    // Each part has its eight even pixels, then its eight odd ones.
    Vectors<Bytes, 3> colours;
    Repeat<3, true>([&](int i) DCTSIM_LAMBDA { colours[i] = Pack(even[i], odd[i]); });
    if constexpr (kStep == 1) {
      Repeat<3, true>([&](int i) DCTSIM_LAMBDA {
        hn::StoreU(Shuffled(colours[i], kInOrder), kBytes, row[i] + x);
      });
    } else if constexpr (kCanGather) {
      StoreByGathering(colours, first);
    } else {
      StoreByZipping(colours, first);
    }
  }

 private:
  static constexpr Shuffle kInOrder = Shuffle::From([](int i) { return i / 2 + i % 2 * 8; });

  static HWY_INLINE void StoreByGathering(const Vectors<Bytes, 3>& colours, std::uint8_t* first) {
    static constexpr auto kGathers = [] {
      std::array<Gather, kStep> all = {};
      for (int i = 0; i < 3 * kPixels; ++i) {
        const int pixel = i / 3;
        const int to = pixel * kStep + i % 3;
        all[to / kVectorBytes].Take(to % kVectorBytes, pixel / 16 * 16 + kInOrder[pixel % 16],
                                    i % 3);
      }
      return all;
    }();
    Repeat<kStep, true>([&](std::ptrdiff_t i) DCTSIM_LAMBDA {
      StoreGathered(colours, kGathers[i], first + i * kVectorBytes);
    });
  }

  static HWY_INLINE void StoreByWeaving(const Colours& even, const Colours& odd,
                                        std::uint8_t* first) {
    // Two pixels are three pairs of bytes. Three is prime to eight, so one shuffle takes each pair
    // to its place in whichever sixteen bytes it belongs to.
    static constexpr auto kPlaces = [] {
      std::array<Shuffle, 3> all = {};
      for (int i = 0; i < 48; ++i) all[i / 2 % 3][i % 16] = i / 6 + i % 2 * 8;
      return all;
    }();
    constexpr int kEveryThird = 0b01001001;
    Vectors<Bytes, 3> placed;
    placed[0] = Shuffled(Pack(even[0], even[1]), kPlaces[0]);
    placed[1] = Shuffled(Pack(even[2], odd[0]), kPlaces[1]);
    placed[2] = Shuffled(Pack(odd[1], odd[2]), kPlaces[2]);
    Repeat<3, true>([&](int i) DCTSIM_LAMBDA {
      const Bytes others = BlendWords<2 * kEveryThird>(placed[(4 - i) % 3], placed[2 - i]);
      StoreParts(BlendWords<kEveryThird>(placed[(3 - i) % 3], others), first + 16 * i, 48);
    });
  }

  // Spare bytes are read and put back. The byte before the first colour, or the one after the last,
  // may lie outside the row. So the first two vectors start at a colour, and the others end at one.
  static HWY_INLINE void StoreByZipping(const Vectors<Bytes, 3>& colours, std::uint8_t* first) {
    Vectors<Bytes, 3> ready;
    static constexpr auto kQuarters =
        Permutation::From([](int i) { return i % 4 * kParts + i / 4; });
    Repeat<3, true>([&](int i) DCTSIM_LAMBDA {
      ready[i] = Shuffled(colours[i], kInOrder);
      if constexpr (kParts > 1) ready[i] = Permuted(ready[i], kQuarters);
    });
    const Bytes zero = hn::Zero(kBytes);
    Vectors<Bytes, 4> pixels;
    const auto place = [&](std::ptrdiff_t i) { return first + i * kVectorBytes - i / 2; };
    Repeat<4, true>([&](int i) DCTSIM_LAMBDA {
      const Bytes low =
          i < 2 ? ZipLow<std::uint8_t>(ready[0], ready[1]) : ZipHigh<std::uint8_t>(zero, ready[0]);
      const Bytes high =
          i < 2 ? ZipLow<std::uint8_t>(ready[2], zero) : ZipHigh<std::uint8_t>(ready[1], ready[2]);
      const Bytes spare = Cast<std::uint8_t>(hn::Set(kUnsignedSums, i < 2 ? 0xFF000000 : 0xFF));
      pixels[i] =
          (i % 2 == 0 ? ZipLow<std::uint16_t>(low, high) : ZipHigh<std::uint16_t>(low, high)) |
          (hn::LoadU(kBytes, place(i)) & spare);
    });
    Repeat<4, true>([&](int i) DCTSIM_LAMBDA { hn::StoreU(pixels[i], kBytes, place(i)); });
  }
};

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_COLOUR_STORE_PIXELS_INL_H_
