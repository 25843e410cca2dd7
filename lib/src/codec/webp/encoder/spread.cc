#include "codec/webp/encoder/segments.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/webp/encoder/spread.cc"
#include <hwy/foreach_target.h>

#include "codec/webp/encoder/forward-inl.h"
#include "codec/webp/standard/prediction-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::webp::HWY_NAMESPACE {
namespace {

// What the roundings of libwebp's transform add to each coefficient on average, by columns.
constexpr std::array<std::array<std::int16_t, 4>, 4> kDrifts = {
    {{0, 11, 0, 4}, {12, 11, 0, 4}, {0, 11, 0, 4}, {5, 11, 0, 4}}};

// libwebp sorts the magnitudes into bins of 8, and sets the last bin that has one against the count
// in the fullest. That is the first, in all but noise.
template <bool kChroma>
HWY_INLINE int SpreadOf(const Samples& source, const Border& border) {
  constexpr int kTop = kChroma ? kChromaRow : 0;
  constexpr int kBin = 8 * kFine;
  int widest = 0;
  for (const Prediction mode : {Prediction::kDc, Prediction::kTrueMotion}) {
    Samples prediction;
    PredictWhole<kChroma>(border, mode, &prediction[kTop * kStride]);
    Row small = hn::Zero(kRow);
    Row largest = small;
    for (int top = kTop; top < (kChroma ? kRows : kChromaRow); top += 4) {
      for (int x = 0; x < kStride; x += kWidth) {
        Vectors<Row, 4> v = ResidualAt(source, prediction, top, x);
        ForwardDct(v);
        Repeat<4, true>([&](int i) DCTSIM_LAMBDA {
          v[i] += Fours(kRow, kDrifts[i]);
          small -= hn::VecFromMask(kRow, hn::Abs(v[i]) < hn::Set(kRow, kBin - kFine / 2));
          largest = hn::Max(largest, hn::Abs(v[i]));
        });
      }
    }
    const auto wide =
        hn::Max(Dot(largest, Fours(kRow, {1, 0, 1, 0})), Dot(largest, Fours(kRow, {0, 1, 0, 1})));
    const int last = std::min(
        (hn::GetLane(hn::MaxOfLanes(hn::DFromV<decltype(wide)>(), wide)) + kFine / 2) / kBin, 31);
    widest = std::max(
        widest, 510 * last / std::max(Total(Dot(small, hn::Set(kRow, 1))), kChroma ? 16 : 32));
  }
  return widest;
}

Spread FindSpread(const PlaneViews& planes, Point index) {
  Samples source;
  LoadSamples(planes, index, source);
  const Border border(planes, index);
  return {SpreadOf<false>(source, border), SpreadOf<true>(source, border)};
}

}  // namespace
}  // namespace dctsim::webp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dctsim::webp {

HWY_EXPORT(FindSpread);

SpreadFinder ChooseSpreadFinder(Target target) {
  return target.Select(HWY_DISPATCH_TABLE(FindSpread));
}

}  // namespace dctsim::webp
#endif
