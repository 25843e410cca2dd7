#include "codec/webp/encoder/segments.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/webp/encoder/spread.cc"
#include <hwy/foreach_target.h>

#include "codec/webp/encoder/forward-inl.h"
#include "codec/webp/standard/prediction-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::webp::HWY_NAMESPACE {
namespace {

HWY_INLINE int LeastByteOf(PartBytes bytes) {
  return hn::GetLane(Least(Cast<std::uint16_t>(hn::Min(LowBytes(bytes), HighBytes(bytes)))));
}

// libwebp sorts the magnitudes into 32 bins of 8, and sets the last bin that has one against the
// count in the fullest.
template <bool kChroma>
HWY_INLINE int SpreadOf(const Samples& source, const Border& border) {
  constexpr int kTop = kChroma ? kChromaRow : 0;
  constexpr int kCount = kChroma ? 128 : 256;
  int widest = 0;
  for (const Prediction mode : {Prediction::kDc, Prediction::kTrueMotion}) {
    Samples prediction;
    PredictWhole<kChroma>(border, mode, &prediction[kTop * kStride]);
    Vectors<RowBytes, kCount / sizeof(RowBytes)> bins;
    RowBytes largest = hn::Zero(kRowBytes);
    for (int i = 0; i < kCount / (4 * kWidth); ++i) {
      const Blocks v =
          CoefficientsAt(source, prediction, kTop + i * kWidth / 16 * 4, i * kWidth % 16);
      Repeat<2, true>([&](int half) DCTSIM_LAMBDA {
        bins[2 * i + half] =
            hn::ShiftRight<3>(Pack(hn::Abs(v[2 * half]), hn::Abs(v[2 * half + 1])));
        largest = hn::Max(largest, bins[2 * i + half]);
      });
    }
    // It is nearly always among the first.
    int fullest = 0;
    for (int bin = 0, left = kCount; left > fullest; ++bin) {
      RowBytes counts = hn::Zero(kRowBytes);
      for (const RowBytes each : bins.data) {
        counts -= hn::VecFromMask(kRowBytes, each == hn::Set(kRowBytes, bin));
      }
      const int count = Total(hn::SumsOf8(counts));
      fullest = std::max(fullest, count);
      left -= count;
    }
    const int last = 255 - LeastByteOf(hn::Not(hn::Max(PartOf(largest, 0), PartOf(largest, 1))));
    widest = std::max(widest, 510 * last / fullest);
  }
  return widest;
}

HWY_INLINE int FlatBlocksOf(const Samples& source) {
  static constexpr Shuffle kFirstOfFour = Shuffle::From([](int i) { return i & ~3; });
  const hn::Repartition<std::int32_t, decltype(kPartBytes)> blocks;
  auto count = hn::Zero(blocks);
  for (int top = 0; top < kChromaRow; top += 4) {
    const auto row = [&](int y) DCTSIM_LAMBDA {
      return hn::Load(kPartBytes, &source[(top + y) * kStride]);
    };
    const PartBytes first = Shuffled(row(0), kFirstOfFour);
    const PartBytes differences =
        ((row(0) ^ first) | (row(1) ^ first)) | ((row(2) ^ first) | (row(3) ^ first));
    count -= hn::VecFromMask(blocks, Cast<std::int32_t>(differences) == hn::Zero(blocks));
  }
  return Total(count);
}

HWY_INLINE int RangeOf(const Samples& source) {
  PartBytes least = hn::Load(kPartBytes, source.data());
  PartBytes most = least;
  for (int y = 1; y < kChromaRow; ++y) {
    least = hn::Min(least, hn::Load(kPartBytes, &source[y * kStride]));
    most = hn::Max(most, hn::Load(kPartBytes, &source[y * kStride]));
  }
  return 255 - LeastByteOf(hn::Not(most)) - LeastByteOf(least);
}

Spread FindSpread(const PlaneViews& planes, Point index) {
  Samples source;
  LoadSamples(planes, index, source);
  const Border border(planes, index);
  return {SpreadOf<false>(source, border), SpreadOf<true>(source, border), FlatBlocksOf(source),
          RangeOf(source)};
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
