// H.263's rule on a tile. The standard fixes only the reconstruction; the dead zones are those of
// FFmpeg's encoder. Intra blocks are coded as they are, with nothing taken off.

#if defined(DCTSIM_SRC_CODEC_MPEG4_ENCODER_QUANTIZER_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_MPEG4_ENCODER_QUANTIZER_INL_H_
#undef DCTSIM_SRC_CODEC_MPEG4_ENCODER_QUANTIZER_INL_H_
#else
#define DCTSIM_SRC_CODEC_MPEG4_ENCODER_QUANTIZER_INL_H_
#endif

#include "quantize/mixed-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::mpeg4::HWY_NAMESPACE {

using namespace dctsim::HWY_NAMESPACE;

class Quantizer : MixedDivision<true> {
 public:
  static Division MakeDivider(int step, int index, BlockKind kind) {
    return DivisionBy(step, kind != BlockKind::kIntra ? -step / 4 : index == 0 ? step / 2 : 0);
  }

  HWY_INLINE Quantizer(const Quantization& quantization, Codings codings)
      : MixedDivision(quantization, codings), coded_(intra_) {}

  DCTSIM_OPERATION QuantizedSlot operator()(int slot, Pairs coefficients) {
    constexpr std::int16_t kOne = 1 << kFractionBits;
    coefficients = hn::AndNot(skipped_, coefficients);
    const Pairs step = Constant(slot, &Divider<Pair>::step);
    const Pairs numerators = hn::Abs(coefficients) + Constant(slot, &Divider<Pair>::bias);
    if (slot >= 4 && hn::AllTrue(kPairs, numerators < step)) {
      return {hn::Zero(kPairs), hn::Zero(kPairs)};
    }

    // No value may pass 2047, where libavcodec and the standard part ways.
    const Pairs intra_dc = slot == 0 ? intra_ & Broadcast({-1, 0}) : hn::Zero(kPairs);
    const Pairs most = hn::Set(kPairs, 2016 * kOne) + (intra_dc & hn::Set(kPairs, 31 * kOne));
    const Pairs levels = Divide(slot, hn::Clamp(numerators, hn::Zero(kPairs), most));
    coded_ |= levels;
    // Any other level stands for the odd number at or below the middle of its interval.
    const Pairs rest = hn::AndNot(
        intra_dc, (hn::ShiftRight<1>(step) - hn::Set(kPairs, kOne)) | hn::Set(kPairs, kOne));
    const Pairs whole = levels * step;
    const Pairs magnitudes = whole + hn::Min(whole, hn::Max(rest, hn::Zero(kPairs)));
    return {WithSignOf(coefficients, levels),
            WithSignOf(coefficients, hn::ShiftLeft<ScaleBits(8) - kFractionBits>(magnitudes))};
  }

  HWY_INLINE bool AnyCoded() const { return !AllZero(coded_); }

 private:
  Pairs coded_;  // Nonzero in the lanes of coded blocks.
};

}  // namespace dctsim::mpeg4::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_MPEG4_ENCODER_QUANTIZER_INL_H_
