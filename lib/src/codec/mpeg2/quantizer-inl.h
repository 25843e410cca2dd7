// The two MPEG-2 rules on a tile, with the saturation and mismatch control of ISO/IEC 13818-2, 7.4.
// The standard fixes only the reconstruction; the rounding offsets are those of FFmpeg's encoder.

#if defined(DCTSIM_SRC_CODEC_MPEG2_QUANTIZER_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_MPEG2_QUANTIZER_INL_H_
#undef DCTSIM_SRC_CODEC_MPEG2_QUANTIZER_INL_H_
#else
#define DCTSIM_SRC_CODEC_MPEG2_QUANTIZER_INL_H_
#endif

#include <bit>

#include "quantize/quantizer-inl.h"
#include "simd/parts-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::mpeg2::HWY_NAMESPACE {

using namespace dctsim::HWY_NAMESPACE;

// With kMixed, each block follows the rule that its coding gives it. Without, all are intra.
template <bool kMixed>
class Quantizer {
 public:
  // level = (magnitude + bias) / step, as two unsigned high products: of four times the numerator
  // with `reciprocal`, and of that with `shift`. It is exact for numerators below 2^14.
  static Division MakeDivider(int step, int index, BlockKind kind) {
    if (step == kDropped) return {};
    const int s = static_cast<int>(std::bit_width(static_cast<unsigned>(step - 1))) + 1;
    const int intra_bias = index == 0 ? step / 2 : step * 3 / 8;
    const int bias = kind == BlockKind::kIntra ? intra_bias : 0;
    return {{.bias = bias,
             .reciprocal = ((1 << (14 + s)) + step - 1) / step,
             .shift = 1 << (16 - s),
             .step = step},
            step - bias - 1};
  }

  HWY_INLINE Quantizer(const Quantization& quantization, Codings codings)
      : intra_(hn::BitCast(kPairs, ExpandLanes(codings.intra))),
        skipped_(hn::BitCast(kPairs, ExpandLanes(codings.skipped))),
        parity_(hn::Zero(kPairs)),
        coded_(intra_),
        quantization_(quantization) {}

  DCTSIM_OPERATION QuantizedSlot operator()(int slot, Pairs coefficients) {
    if constexpr (kMixed) coefficients = hn::AndNot(skipped_, coefficients);
    const Pairs step = Constant(slot, &Divider<Pair>::step);
    const Pairs numerators = hn::Abs(coefficients) + Constant(slot, &Divider<Pair>::bias);
    // Past the first two columns, a residual is zero so often that a branch pays.
    if (kMixed && slot >= 8 && hn::AllTrue(kPairs, numerators < step)) {
      return {hn::Zero(kPairs), hn::Zero(kPairs)};
    }
    const Pairs levels = UnsignedMulHigh(
        UnsignedMulHigh(hn::ShiftLeft<2>(numerators), Constant(slot, &Divider<Pair>::reciprocal)),
        Constant(slot, &Divider<Pair>::shift));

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
  HWY_INLINE Pairs Constant(int slot, Pair Divider<Pair>::*member) const {
    const Pairs intra = Broadcast(quantization_.intra.dividers[slot].*member);
    if constexpr (!kMixed) return intra;
    return hn::IfVecThenElse(intra_, intra,
                             Broadcast(quantization_.non_intra.dividers[slot].*member));
  }

  static HWY_INLINE Pairs UnsignedMulHigh(Pairs a, Pairs b) {
    return hn::BitCast(kPairs,
                       hn::MulHigh(hn::BitCast(kUnsignedPairs, a), hn::BitCast(kUnsignedPairs, b)));
  }

  Pairs intra_;  // All ones in those lanes.
  Pairs skipped_;
  Pairs parity_;
  Pairs coded_;  // Nonzero in the lanes of coded blocks.
  const Quantization& quantization_;
};

}  // namespace dctsim::mpeg2::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_MPEG2_QUANTIZER_INL_H_
