// Rule::kThreshold on a tile.

#if defined(DCTSIM_SRC_QUANTIZE_THRESHOLD_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_QUANTIZE_THRESHOLD_INL_H_
#undef DCTSIM_SRC_QUANTIZE_THRESHOLD_INL_H_
#else
#define DCTSIM_SRC_QUANTIZE_THRESHOLD_INL_H_
#endif

#include <limits>

#include "quantize/quantizer-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

template <int N>
class ThresholdQuantizer {
 public:
  // Magnitudes up to `step` become zero.
  static Division MakeDivider(int step, int /*index*/, BlockKind /*kind*/) {
    const int dead_zone = step == kDropped ? std::numeric_limits<std::int16_t>::max() : step - 1;
    return {{.bias = 0, .reciprocal = 0, .shift = 0, .step = dead_zone}, dead_zone};
  }

  HWY_INLINE ThresholdQuantizer(const Quantization& quantization, Codings /*codings*/)
      : dividers_(quantization.intra.dividers.data()) {}

  DCTSIM_OPERATION QuantizedSlot operator()(int slot, Pairs coefficients) const {
    // Not Abs: the DC of a black 32x32 block is -32768.
    const Pairs magnitudes =
        hn::Max(coefficients, hn::SaturatedSub(hn::Zero(kPairs), coefficients));
    const Pairs kept =
        hn::IfThenElseZero(magnitudes > Broadcast(dividers_[slot].step), coefficients);
    // Taking one from negative values sends their ties away from zero too.
    const Pairs levels = hn::MulFixedPoint15(hn::SaturatedAdd(kept, hn::ShiftRight<15>(kept)),
                                             hn::Set(kPairs, 1 << (15 - kFractionBits)));
    if constexpr (ScaleBits(N) >= kFractionBits) {
      return {levels, hn::ShiftLeft<ScaleBits(N) - kFractionBits>(kept)};
    } else {
      // One bit must go. Halves round to even, for the reason given at DescaleUnbiased.
      static_assert(ScaleBits(N) == kFractionBits - 1);
      const Pairs down = hn::ShiftRight<1>(kept);
      return {levels, down + (down & kept & hn::Set(kPairs, 1))};
    }
  }

 private:
  const Divider<Pair>* dividers_;
};

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_QUANTIZE_THRESHOLD_INL_H_
