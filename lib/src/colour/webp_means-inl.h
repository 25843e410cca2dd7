// libwebp averages each colour over 2x2 pixels at a gamma of 0.8. The way there is a table of 12
// bits, and the way back is straight lines between 33 whole levels.

#if defined(DCTSIM_SRC_COLOUR_WEBP_MEANS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_COLOUR_WEBP_MEANS_INL_H_
#undef DCTSIM_SRC_COLOUR_WEBP_MEANS_INL_H_
#else
#define DCTSIM_SRC_COLOUR_WEBP_MEANS_INL_H_
#endif

#include "simd/words-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

// The whole number nearest to scale * x^(power / root), by bisection.
constexpr int RoundedPower(int scale, double x, int power, int root) {
  const auto raised = [](double base, int times) {
    double product = 1;
    for (int i = 0; i < times; ++i) product *= base;
    return product;
  };
  int result = 0;
  for (int bit = 1 << 11; bit > 0; bit /= 2) {
    if (raised((result + bit - 0.5) / scale, root) <= raised(x, power)) result += bit;
  }
  return result;
}

inline constexpr int kWhiteLight = 4095;

// A table of 16 * kCount bytes. An index below zero picks nothing, so each sixteen are tried in
// turn, and undo those before.
template <int kCount>
class LongTable {
 public:
  template <class Entry>
  constexpr explicit LongTable(const Entry& entry) {
    for (int i = 0; i < 16 * kCount; ++i) {
      sixteens_[i / 16][i % 16] = entry(i) ^ (i < 16 ? 0 : entry(i - 16));
    }
  }

  HWY_INLINE Bytes At(Bytes index) const {
    Bytes found = hn::Zero(kBytes);
    Repeat<kCount, true>([&](int i) DCTSIM_LAMBDA {
      // Only x86 ignores the bits between an index's sign and its lowest four.
      Bytes place = index - hn::Set(kBytes, 16 * i);
      if constexpr (!DCTSIM_X86) place &= hn::Set(kBytes, Shuffle::kZero | 15);
      found ^= hn::TableLookupBytesOr0(hn::LoadDup128(kBytes, sixteens_[i].data()), place);
    });
    return found;
  }

 private:
  std::array<Shuffle, kCount> sixteens_ = {};
};

// The light of each two neighbouring samples together.
HWY_INLINE Pairs LightOf(Bytes samples) {
  // A line with one bend leaves less than 256.
  constexpr int kSlope = 14;
  constexpr int kBend = 96;
  constexpr int kMoreBeforeBend = 4;
  static constexpr auto kRest = [](int sample) {
    return RoundedPower(kWhiteLight, sample / 255.0, 4, 5) - kSlope * sample -
           kMoreBeforeBend * std::min(sample, int{kBend});
  };
  static constexpr LongTable<8> kDark(kRest);
  static constexpr LongTable<8> kBright([](int i) { return kRest(128 + i); });
  const Bytes index = samples & hn::Set(kBytes, 127);
  const Bytes rest = hn::IfThenElse(index == samples, kDark.At(index), kBright.At(index));
  return WeighBytes(samples, kSlope, kSlope) + WeighBytes(rest, 1, 1) +
         WeighBytes(hn::Min(samples, hn::Set(kBytes, kBend)), kMoreBeforeBend, kMoreBeforeBend);
}

// From the light of four samples to four times their mean.
HWY_INLINE void FromLight(Pairs& first, Pairs& second) {
  static constexpr auto kKnot = [](int i) {
    return RoundedPower(255, 128.0 * i / kWhiteLight, 5, 4);
  };
  static constexpr LongTable<2> kKnots(kKnot);
  static constexpr LongTable<2> kRises([](int i) { return kKnot(i + 1) - kKnot(i); });
  const Bytes index = Pack(hn::ShiftRight<9>(first), hn::ShiftRight<9>(second));
  const Bytes knots = kKnots.At(index);
  const Bytes rises = kRises.At(index);
  const auto along = [](Pairs light, Bytes line) DCTSIM_LAMBDA {
    return WeighBytes(line, 4, 0) +
           hn::MulFixedPoint15(light & hn::Set(kPairs, 511),
                               Cast<std::int16_t>(line) & hn::Set(kPairs, -256));
  };
  first = along(first, ZipLow<std::uint8_t>(knots, rises));
  second = along(second, ZipHigh<std::uint8_t>(knots, rises));
}

// Four times the means of green less the first colour, and of green less the last. Each lane of
// `corners` has a pixel as bytes green, first, green, last.
HWY_INLINE Pairs WebpDifferencesOf(const Vectors<Bytes, 4>& corners) {
  const auto colours = [&](int i) DCTSIM_LAMBDA {
    return Cast<std::uint8_t>(HighBytes(corners[i]) |
                              (Cast<std::int16_t>(corners[i + 1]) & hn::Set(kPairs, -256)));
  };
  const auto two_greens = [&](int i) DCTSIM_LAMBDA {
    return LowBytes(corners[i]) | hn::ShiftLeft<8>(Cast<std::int16_t>(corners[i + 1]));
  };
  static constexpr Shuffle kSwap = Shuffle::From([](int i) { return i ^ 2; });
  Pairs others = LightOf(colours(0)) + LightOf(colours(2));
  Pairs greens = LightOf(Cast<std::uint8_t>(hn::OddEven(two_greens(0), two_greens(2))));
  greens += Cast<std::int16_t>(Shuffled(Cast<std::uint8_t>(greens), kSwap));
  FromLight(greens, others);
  return greens - others;
}

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_COLOUR_WEBP_MEANS_INL_H_
