// The forward transform and quantization, which the standard leaves to the encoder.

#if defined(DCTSIM_SRC_CODEC_HEVC_ENCODER_FORWARD_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_HEVC_ENCODER_FORWARD_INL_H_
#undef DCTSIM_SRC_CODEC_HEVC_ENCODER_FORWARD_INL_H_
#else
#define DCTSIM_SRC_CODEC_HEVC_ENCODER_FORWARD_INL_H_
#endif

#include "codec/hevc/encoder/analysis.h"
#include "codec/hevc/standard/transform-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::hevc::HWY_NAMESPACE {

template <int N>
inline constexpr hn::FixedTag<std::int16_t, std::min({N, kVectorBytes / 2, 16})> kRowOf;

// A vector from `x` on, of a row that is folded: each two samples plus their mirror images, and
// then less them. The cosines are even or odd, so that halves the products.
template <int N>
HWY_INLINE auto Folded(const std::uint8_t* row, int x) {
  constexpr int kSamples = hn::MaxLanes(kRowOf<N>) / 2;
  const auto splat = [&](int first) DCTSIM_LAMBDA {
    return BroadcastFrom<hwy::UnsignedFromSize<kSamples>>(kRowOf<N>, row + first);
  };
  const auto ends =
      ZipLow<hwy::UnsignedFromSize<kSamples>>(splat(x / 2), splat(N - kSamples - x / 2));
  alignas(32) static constexpr auto kMirrored = [] {
    std::array<std::uint8_t, 32> order = {};
    for (int i = 0; i < 32; ++i) {
      const int near = i / 8 * 2 + i / 2 % 2;
      order[i] = i % 2 == 0 ? near : 2 * kSamples - 1 - near;
    }
    return order;
  }();
  static constexpr std::array<std::int8_t, 8> kSigns = {1, 1, 1, 1, 1, -1, 1, -1};
  const auto bytes = Cast<std::uint8_t>(ends);
  return DotBytes(Cast<std::int16_t>(hn::TableLookupBytes(
                      bytes, hn::Load(hn::DFromV<decltype(bytes)>(), kMirrored.data()))),
                  BroadcastFrom<std::uint64_t>(kRowOf<N>, kSigns.data()));
}

template <int N, bool kSine>
HWY_NOINLINE Quantized QuantizeBlock(const std::uint8_t* source, const std::uint8_t* prediction,
                                     int qp, int rounding, std::int16_t* levels) {
  constexpr int kCoded = std::min(N, 16);
  using P = Product<N, kSine, true, kCoded>;
  using Wide = typename P::Wide;
  alignas(32) std::array<std::int16_t, std::size_t{N} * N> residual;
  constexpr bool kFolded = N >= 8;
  for (int y = 0; y < N; ++y) {
    for (int x = 0; x < N; x += hn::MaxLanes(kRowOf<N>)) {
      const auto row = [&](const std::uint8_t* samples) DCTSIM_LAMBDA {
        if constexpr (kFolded) {
          return Folded<N>(samples + y * kStride, x);
        } else {
          return Widen(kRowOf<N>, samples + y * kStride + x);
        }
      };
      hn::Store(row(source) - row(prediction), kRowOf<N>, &residual[y * N + x]);
    }
  }
  typename P::Zipped rows;
  P::template FirstPass<Log2Of(N) - 1, kFolded>(residual.data(), N / 2, N / (kFolded ? 4 : 2),
                                                rows);

  // The second pass gives 8192 times the orthonormal coefficients. One product and one sum of
  // floats are the same on every CPU, and the sum leaves the nearest 32nd of a step in the last
  // bits.
  const hn::RebindToFloat<decltype(P::kWide)> floats;
  const hn::Rebind<std::int16_t, decltype(P::kWide)> words;
  const auto factor = hn::Set(floats, 0.25F / static_cast<float>(ScaleOf(qp)));
  const auto rounder = hn::Set(floats, 0x1p23F);
  const auto set = [](int value) DCTSIM_LAMBDA { return hn::Set(P::kWide, value); };
  const auto square = [](Wide small) DCTSIM_LAMBDA {
    return Dot(Cast<std::int16_t>(small), Cast<std::int16_t>(small));
  };
  // Below this, a magnitude is sure to have no level.
  const Wide least = set(4 * ScaleOf(qp) * (31 - rounding));
  Wide sums = set(0);  // With the count in the upper half.
  Wide errors = sums;
  Vectors<Wide, 2> energies;  // Of the columns with no level, and the others.
  energies[0] = energies[1] = sums;
  Wide widths = sums;
  Wide heights = sums;
  for (int u = 0; u < kCoded; ++u) {
    const typename P::Line column = P::SecondPass(rows, u, N / 2, 0);
    Wide largest = set(0);
    Wide energy = largest;
    Repeat<P::kCount, true>([&](int i) DCTSIM_LAMBDA {
      largest = hn::Max(largest, hn::Abs(column[i]));
      energy += square(hn::ShiftRight<11>(hn::Abs(column[i]) + set(1024)));
    });
    if (hn::AllTrue(P::kWide, largest < least)) {
      energies[0] += energy;
      std::fill_n(levels + u * N, kCoded, 0);
      continue;
    }
    energies[1] += energy;
    Repeat<P::kCount, true>([&](int i) DCTSIM_LAMBDA {
      const Wide fine =
          Cast<std::int32_t>(hn::ConvertTo(floats, hn::Abs(column[i])) * factor + rounder) &
          set(0x7FFFFF);
      const Wide level = hn::ShiftRight<5>(fine + set(rounding));
      const Wide coded = hn::VecFromMask(P::kWide, level > set(0));
      errors += square(hn::Abs(fine - hn::ShiftLeft<5>(level)));
      sums += hn::Min(level, set(255)) | (coded & set(1 << 16));
      widths = hn::Max(widths, coded & set(u + 1));
      heights = hn::Max(heights, coded & hn::Iota(P::kWide, i * P::kWidth + 1));
      const Wide negative = hn::ShiftRight<31>(column[i]);
      hn::StoreU(hn::DemoteTo(words, (level ^ negative) - negative), words,
                 levels + u * N + i * P::kWidth);
    });
  }
  const int sum = Total(sums);
  if (sum == 0) return {};
  return {{hn::GetLane(hn::MaxOfLanes(P::kWide, widths)),
           hn::GetLane(hn::MaxOfLanes(P::kWide, heights))},
          sum >> 16,
          sum & 0xFFFF,
          Total(errors) * SquaredStep(qp) / 1024 + Total(energies[0]) / 16.0,
          N > kCoded ? Total(energies[0] + energies[1]) / 16 : 0};
}

}  // namespace dctsim::hevc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_HEVC_ENCODER_FORWARD_INL_H_
