// Rule::kNearest on a tile, in three multiplications.

#if defined(DCTSIM_SRC_QUANTIZE_NEAREST_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_QUANTIZE_NEAREST_INL_H_
#undef DCTSIM_SRC_QUANTIZE_NEAREST_INL_H_
#else
#define DCTSIM_SRC_QUANTIZE_NEAREST_INL_H_
#endif

#include <bit>

#include "quantize/quantizer-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

template <int N>
class NearestQuantizer {
 public:
  // level = round(coefficient * reciprocal / 2^(16 + s)). The reciprocal is a little too large, by
  // at most one part in 2^14, which sends ties of either sign away from zero and changes nothing
  // else within +-2^14. Only a 32x32 block has larger coefficients; for them a tie is two units
  // wide.
  static Division MakeDivider(int step, int /*index*/, BlockKind /*kind*/) {
    if (step == kDropped) return {};
    const int s = static_cast<int>(std::bit_width(static_cast<unsigned>(step - 1))) - 2;
    return {{.bias = 0,
             .reciprocal = (1 << (16 + s)) / step + 1,
             .shift = 1 << (15 - s),
             .step = step << ScaleBits(N) >> kFractionBits},
            step / 2 - 1};
  }

  HWY_INLINE NearestQuantizer(const Quantization& quantization, Codings /*codings*/)
      : dividers_(quantization.intra.dividers.data()) {}

  DCTSIM_OPERATION QuantizedSlot operator()(int slot, Pairs coefficients) const {
    const Divider<Pair>& divider = dividers_[slot];
    const Pairs scaled = hn::MulHigh(coefficients, Broadcast(divider.reciprocal));
    const Pairs levels = hn::MulFixedPoint15(scaled, Broadcast(divider.shift));
    return {levels, levels * Broadcast(divider.step)};
  }

 private:
  const Divider<Pair>* dividers_;
};

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_QUANTIZE_NEAREST_INL_H_
