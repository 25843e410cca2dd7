// libwebp averages each colour over 2x2 pixels at a gamma of 0.8, through two coarse tables. The
// gamma hardly matters. But the tables move even a flat colour by up to half a level, and so now
// and then its chroma by a whole one, which in a drawing can be most of the error. So a plain sum
// is moved as libwebp moves four pixels of its mean.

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

// What the sum of four such samples gains, from -2 to 2. The way there has 12 bits, and the way
// back is straight lines between 33 whole levels.
constexpr int WebpDrift(int sample) {
  constexpr int kWhite = 4095;
  const int light = RoundedPower(kWhite, sample / 255.0, 4, 5);
  const auto knot = [](int i) { return RoundedPower(255, 128.0 * i / kWhite, 5, 4); };
  const int past = light % 128;
  return ((knot(light / 128) * (128 - past) + knot(light / 128 + 1) * past + 16) >> 5) - 4 * sample;
}

// For each sum of four, the WebpDrift of their mean, plus 2. They come in the order of Pack.
HWY_INLINE Bytes WebpDriftsOf(Pairs first, Pairs second) {
  // A byte serves two means. An index below zero picks nothing, so each table is tried in turn,
  // and undoes the one before.
  static constexpr auto kTables = [] {
    const auto two = [](int i) {
      return i < 0 ? 0 : WebpDrift(2 * i) + 2 + 16 * (WebpDrift(2 * i + 1) + 2);
    };
    std::array<Shuffle, 8> tables = {};
    for (int i = 0; i < 128; ++i) tables[i / 16][i % 16] = two(i) ^ two(i - 16);
    return tables;
  }();
  const Bytes means = Pack(Rounded<2>(first), Rounded<2>(second));
  const Bytes index = hn::ShiftRight<1>(means);
  Bytes both = hn::Zero(kBytes);
  Repeat<8, true>([&](int i) DCTSIM_LAMBDA {
    // Only x86 ignores the bits between an index's sign and its lowest four.
    Bytes place = index - hn::Set(kBytes, 16 * i);
    if constexpr (!DCTSIM_X86) place &= hn::Set(kBytes, Shuffle::kZero | 15);
    both ^= hn::TableLookupBytesOr0(hn::LoadDup128(kBytes, kTables[i].data()), place);
  });
  return hn::IfThenElse(hn::TestBit(means, hn::Set(kBytes, 1)), hn::ShiftRight<4>(both),
                        both & hn::Set(kBytes, 15));
}

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_COLOUR_WEBP_MEANS_INL_H_
