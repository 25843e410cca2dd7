// Quantizes blocks, and judges what that costs.

#if defined(DCTSIM_SRC_CODEC_WEBP_ENCODER_QUICK_TRIAL_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_WEBP_ENCODER_QUICK_TRIAL_INL_H_
#undef DCTSIM_SRC_CODEC_WEBP_ENCODER_QUICK_TRIAL_INL_H_
#else
#define DCTSIM_SRC_CODEC_WEBP_ENCODER_QUICK_TRIAL_INL_H_
#endif

#include "codec/webp/encoder/forward-inl.h"
#include "codec/webp/encoder/quantizer.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::webp::HWY_NAMESPACE {

// Each pair of lanes holds one block's figures.
template <class V>
struct Trial {
  using Wide = As<std::int32_t, V>;

  HWY_INLINE Trial() : errors(hn::Zero(hn::DFromV<Wide>())), bits(hn::Zero(hn::DFromV<V>())) {}

  // Takes rows of coefficients to levels.
  HWY_INLINE void Quantize(Vectors<V, 4>& v, const BlockQuantizer& quantizer) {
    // Roughly what a level takes, with the zeros before it.
    static constexpr std::array<std::array<std::int16_t, 4>, 4> kPlaceBits = {
        {{2, 3, 4, 5}, {3, 3, 5, 6}, {4, 5, 6, 6}, {5, 6, 6, 7}}};
    const hn::DFromV<V> tag;
    Wide squares = hn::Zero(hn::DFromV<Wide>());
    Repeat<4, true>([&](int i) DCTSIM_LAMBDA {
      const V size = hn::Abs(v[i]);
      const V level = Cast<std::int16_t>(hn::ShiftRight<3>(
          hn::MulHigh(Cast<std::uint16_t>(size + hn::Load(tag, quantizer.bias[i].data())),
                      Cast<std::uint16_t>(hn::Load(tag, quantizer.factor[i].data())))));
      const V kept = level * hn::Load(tag, quantizer.step[i].data());
      squares += Dot(size - kept, size - kept);
      // Any step is more than the bits of a place.
      bits += hn::Min(level, hn::Set(tag, 6)) +
              Cast<std::int16_t>(hn::Min(Cast<std::uint16_t>(kept),
                                         Cast<std::uint16_t>(Fours(tag, kPlaceBits[i]))));
      v[i] = WithSignOf(v[i], level);
    });
    errors += hn::ShiftRight<4>(squares);
  }

  HWY_INLINE Wide WideBits() const { return Dot(bits, hn::Set(hn::DFromV<V>(), 1)); }

  Wide errors;  // Squared, in 64ths.
  V bits;
};

}  // namespace dctsim::webp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_WEBP_ENCODER_QUICK_TRIAL_INL_H_
