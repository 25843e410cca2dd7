// The two MPEG-2 rules on a tile, with the saturation and mismatch control of ISO/IEC 13818-2, 7.4.
// The standard fixes only the reconstruction; the rounding offsets are those of FFmpeg's encoder.

#if defined(DCTSIM_SRC_CODEC_MPEG2_QUANTIZER_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_MPEG2_QUANTIZER_INL_H_
#undef DCTSIM_SRC_CODEC_MPEG2_QUANTIZER_INL_H_
#else
#define DCTSIM_SRC_CODEC_MPEG2_QUANTIZER_INL_H_
#endif

#include "quantize/mixed-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::mpeg2::HWY_NAMESPACE {

using namespace dctsim::HWY_NAMESPACE;

// With kMixed, each block follows the rule that its coding gives it. Without, all are intra.
template <bool kMixed>
class Quantizer : MixedDivision<kMixed> {
  using Base = MixedDivision<kMixed>;
  using Base::Constant, Base::Divide, Base::intra_, Base::skipped_;

 public:
  static Division MakeDivider(int step, int index, BlockKind kind) {
    return DivisionBy(step, kind != BlockKind::kIntra ? 0 : index == 0 ? step / 2 : step * 3 / 8);
  }

  HWY_INLINE Quantizer(const Quantization& quantization, Codings codings)
      : Base(quantization, codings), parity_(hn::Zero(kPairs)), coded_(intra_) {}

  DCTSIM_OPERATION QuantizedSlot operator()(int slot, Pairs coefficients) {
    if constexpr (kMixed) coefficients = hn::AndNot(skipped_, coefficients);
    const Pairs step = Constant(slot, &Divider<Pair>::step);
    const Pairs numerators = hn::Abs(coefficients) + Constant(slot, &Divider<Pair>::bias);
    // Past the first two columns, a residual is zero so often that a branch pays.
    if (kMixed && slot >= 8 && hn::AllTrue(kPairs, numerators < step)) {
      return {hn::Zero(kPairs), hn::Zero(kPairs)};
    }
    const Pairs levels = Divide(slot, numerators);
    Pairs magnitudes = levels * step;
    if constexpr (kMixed) {
      // A non-intra level stands for the middle of its interval, unless it is zero.
      magnitudes += hn::Min(magnitudes, hn::AndNot(intra_, hn::ShiftRight<1>(step)));
      coded_ |= levels;
    }
    Pairs values = WithSignOf(coefficients, hn::ShiftRight<kFractionBits>(magnitudes));
    if constexpr (kMixed) {  // Intra coefficients cannot come near the limits.
      values = hn::Clamp(values, hn::Set(kPairs, -2048), hn::Set(kPairs, 2047));
    }
    parity_ ^= values;
    return {WithSignOf(coefficients, levels), hn::ShiftLeft<ScaleBits(8)>(values)};
  }

  HWY_INLINE bool AnyCoded() const { return !AllZero(coded_); }

  // Mismatch control: where the coefficients of a coded block have an even sum, the lowest bit of
  // the last one is toggled.
  HWY_INLINE void Finish(Slots<8>& slots) const {
    static_assert(CoefficientsIn(8, 31).high == 63);
    const Sums parity = hn::BitCast(kSums, parity_);
    const Sums odd = parity ^ hn::ShiftLeft<16>(parity);  // In bit 16.
    const Sums toggle = hn::ShiftLeft<ScaleBits(8)>(hn::AndNot(odd, hn::Set(kSums, 1 << 16)));
    const auto uncoded = hn::BitCast(kSums, coded_) == hn::Zero(kSums);
    slots[31] ^= hn::BitCast(kPairs, hn::IfThenZeroElse(uncoded, toggle));
  }

 private:
  Pairs parity_;
  Pairs coded_;  // Nonzero in the lanes of coded blocks.
};

}  // namespace dctsim::mpeg2::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_MPEG2_QUANTIZER_INL_H_
