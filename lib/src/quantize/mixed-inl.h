// What the MPEG quantizers share: a division with a dead zone, on a tile whose blocks may be intra
// or not.

#if defined(DCTSIM_SRC_QUANTIZE_MIXED_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_QUANTIZE_MIXED_INL_H_
#undef DCTSIM_SRC_QUANTIZE_MIXED_INL_H_
#else
#define DCTSIM_SRC_QUANTIZE_MIXED_INL_H_
#endif

#include <bit>

#include "quantize/quantizer-inl.h"
#include "simd/parts-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

// level = (magnitude + bias) / step, as two unsigned high products: of four times the numerator
// with `reciprocal`, and of that with `shift`. It is exact for numerators from 0 to below 2^14.
inline Division DivisionBy(int step, int bias) {
  if (step == kDropped) return {};
  const int s = static_cast<int>(std::bit_width(static_cast<unsigned>(step - 1))) + 1;
  return {{.bias = bias,
           .reciprocal = ((1 << (14 + s)) + step - 1) / step,
           .shift = 1 << (16 - s),
           .step = step},
          step - bias - 1};
}

// With kMixed, each block has the constants that its coding gives it. Without, all are intra.
template <bool kMixed>
class MixedDivision {
 protected:
  HWY_INLINE MixedDivision(const Quantization& quantization, Codings codings)
      : intra_(hn::BitCast(kPairs, ExpandLanes(codings.intra))),
        skipped_(hn::BitCast(kPairs, ExpandLanes(codings.skipped))),
        quantization_(quantization) {}

  HWY_INLINE Pairs Constant(int slot, Pair Divider<Pair>::*member) const {
    const Pairs intra = Broadcast(quantization_.intra.dividers[slot].*member);
    if constexpr (!kMixed) return intra;
    return hn::IfVecThenElse(intra_, intra,
                             Broadcast(quantization_.non_intra.dividers[slot].*member));
  }

  HWY_INLINE Pairs Divide(int slot, Pairs numerators) const {
    const auto scaled =
        hn::MulHigh(Cast<std::uint16_t>(hn::ShiftLeft<2>(numerators)),
                    Cast<std::uint16_t>(Constant(slot, &Divider<Pair>::reciprocal)));
    return Cast<std::int16_t>(
        hn::MulHigh(scaled, Cast<std::uint16_t>(Constant(slot, &Divider<Pair>::shift))));
  }

  Pairs intra_;  // All ones in those lanes.
  Pairs skipped_;

 private:
  const Quantization& quantization_;
};

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_QUANTIZE_MIXED_INL_H_
