// Scaling and the inverse transforms (8.6), as products of matrices that leave out what is zero.

#if defined(DCTSIM_SRC_CODEC_HEVC_STANDARD_TRANSFORM_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_HEVC_STANDARD_TRANSFORM_INL_H_
#undef DCTSIM_SRC_CODEC_HEVC_STANDARD_TRANSFORM_INL_H_
#else
#define DCTSIM_SRC_CODEC_HEVC_STANDARD_TRANSFORM_INL_H_
#endif

#include <algorithm>

#include "codec/hevc/standard/unit.h"
#include "simd/words-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::hevc::HWY_NAMESPACE {

using namespace dctsim::HWY_NAMESPACE;

// 8.6.4.2. Luma blocks of 4x4 are always intra here, and so always have the sine transform.
template <int N, bool kSine>
constexpr std::int16_t BasisAt(int frequency, int sample) {
  constexpr std::array<std::int16_t, 16> kSines = {29, 55,  74,  84, 74, 74,  0,  -74,
                                                   84, -29, -74, 55, 55, -84, 74, -29};
  if (kSine) return kSines[4 * frequency + sample];
  // About 64 sqrt(2) cos(i pi / 64), but for the first.
  constexpr std::array<std::int16_t, 33> kCosines = {64, 90, 90, 90, 89, 88, 87, 85, 83, 82, 80,
                                                     78, 75, 73, 70, 67, 64, 61, 57, 54, 50, 46,
                                                     43, 38, 36, 31, 25, 22, 18, 13, 9,  4,  0};
  const int turn = frequency * (32 / N) * (2 * sample + 1) % 128;
  const int angle = std::min(turn, 128 - turn);
  return angle <= 32 ? kCosines[angle] : static_cast<std::int16_t>(-kCosines[64 - angle]);
}

// Takes lines of N values to kOutputs, by the basis or by its transpose. A block goes through it
// twice. The first pass leaves its lines zipped in twos, which is how the second needs its columns,
// so there is no transpose.
template <int N, bool kSine, bool kForward, int kOutputs = N>
struct Product {
  static constexpr int kWidth = std::min({kOutputs, kLanes, 8});
  static constexpr int kCount = kOutputs / kWidth;
  static constexpr hn::FixedTag<std::int32_t, kWidth> kWide = {};
  static constexpr hn::FixedTag<std::int16_t, 2 * kWidth> kNarrow = {};
  using Wide = hn::Vec<decltype(kWide)>;
  using Line = Vectors<Wide, kCount>;
  struct alignas(32) Zipped
      : std::array<std::array<std::int16_t, std::size_t{2} * kOutputs>, N / 2> {};

  // Of `pairs` pairs of values, each `step` values after the last. If they are folded, two pairs
  // stand at each place: one for the even outputs, and one for the odd.
  template <bool kFolded = false>
  static HWY_INLINE Line Of(const std::int16_t* values, std::ptrdiff_t step, int pairs,
                            int rounding) {
    Line line;
    Repeat<kCount, true>([&](int i) DCTSIM_LAMBDA { line[i] = hn::Set(kWide, rounding); });
    using Place = std::conditional_t<kFolded, std::int64_t, std::int32_t>;
    for (int p = 0; p < pairs; ++p) {
      const auto pair = BroadcastFrom<Place>(kNarrow, values + p * step);
      Repeat<kCount, true>([&](int i) DCTSIM_LAMBDA {
        line[i] = Settled(line[i] + Dot(pair, hn::Load(kNarrow, &kWeights[p][2 * kWidth * i])));
      });
    }
    return line;
  }

  // Of lines with a stride of N. The results are shifted, rounded and held to 16 bits.
  template <int kShift, bool kFolded = false>
  static HWY_INLINE void FirstPass(const std::int16_t* lines, int line_pairs, int pairs,
                                   Zipped& to) {
    for (int y = 0; y < line_pairs; ++y, lines += std::ptrdiff_t{2} * N) {
      const Line upper = Of<kFolded>(lines, kFolded ? 4 : 2, pairs, 1 << (kShift - 1));
      const Line lower = Of<kFolded>(lines + N, kFolded ? 4 : 2, pairs, 1 << (kShift - 1));
      Repeat<kCount, true>([&](int i) DCTSIM_LAMBDA {
        const auto both = Pack(hn::ShiftRight<kShift>(upper[i]), hn::ShiftRight<kShift>(lower[i]));
        hn::Store(ZipLow<std::int16_t>(both, ZipHigh<std::int64_t>(both, both)), kNarrow,
                  &to[y][2 * kWidth * i]);
      });
    }
  }

  static HWY_INLINE Line SecondPass(const Zipped& from, int column, int pairs, int rounding) {
    return Of(&from[0][2 * column], std::ptrdiff_t{2} * kOutputs, pairs, rounding);
  }

 private:
  static constexpr Zipped kWeights = [] {
    Zipped weights = {};
    for (int in = 0; in < N; ++in) {
      for (int out = 0; out < kOutputs; ++out) {
        weights[in / 2][2 * out + in % 2] =
            kForward ? BasisAt<N, kSine>(out, in) : BasisAt<N, kSine>(in, out);
      }
    }
    return weights;
  }();
};

// Calls work.template operator()<N, kSine>() for the block's transform.
template <class Work>
HWY_INLINE auto WithTransformOf(Block block, const Work& work) {
  if (block.side() == 32) return work.template operator()<32, false>();
  if (block.side() == 16) return work.template operator()<16, false>();
  if (block.side() == 8) return work.template operator()<8, false>();
  return block.plane == 0 ? work.template operator()<4, true>()
                          : work.template operator()<4, false>();
}

template <int N, bool kSine>
HWY_NOINLINE void AddResidual(const std::uint8_t* prediction, const std::int16_t* levels,
                              Extent extent, int qp, std::uint8_t* to, std::ptrdiff_t stride) {
  using P = Product<N, kSine, false>;
  const int column_pairs = DivideUp(extent.width, 2);
  // 8.6.3, with the flat scaling factor of 16 taken out of the shift.
  alignas(32) std::array<std::int16_t, std::size_t{N} * N> scaled;
  const hn::Rebind<std::int16_t, decltype(P::kWide)> words;
  const auto scale = Cast<std::int16_t>(hn::Set(P::kWide, ScaleOf(qp)));
  for (int u = 0; u < 2 * column_pairs; ++u) {
    for (int i = u * N; i < u * N + extent.height; i += P::kWidth) {
      const auto wide = Cast<std::int16_t>(hn::PromoteTo(P::kWide, hn::LoadU(words, levels + i)));
      const auto values =
          hn::ShiftRight<Log2Of(N) - 1>(Dot(wide, scale) + hn::Set(P::kWide, N / 4));
      hn::Store(hn::DemoteTo(words, values), words, &scaled[i]);
    }
  }

  typename P::Zipped columns;
  P::template FirstPass<7>(scaled.data(), column_pairs, DivideUp(extent.height, 2), columns);
  const hn::Rebind<std::uint8_t, decltype(P::kWide)> bytes;
  for (int y = 0; y < N; ++y) {
    const typename P::Line row = P::SecondPass(columns, y, column_pairs, 2048);
    Repeat<P::kCount, true>([&](int i) DCTSIM_LAMBDA {
      const auto predicted =
          hn::PromoteTo(P::kWide, hn::LoadU(bytes, prediction + y * kStride + i * P::kWidth));
      hn::StoreU(hn::DemoteTo(bytes, predicted + hn::ShiftRight<12>(row[i])), bytes,
                 to + y * stride + i * P::kWidth);
    });
  }
}

inline void Reconstruct(const std::uint8_t* prediction, const std::int16_t* levels, Block block,
                        Extent extent, int qp, std::uint8_t* to, std::ptrdiff_t stride) {
  WithTransformOf(block, [&]<int N, bool kSine>() DCTSIM_LAMBDA {
    if (extent.width > 0) return AddResidual<N, kSine>(prediction, levels, extent, qp, to, stride);
    for (int y = 0; y < N; ++y) std::memcpy(to + y * stride, prediction + y * kStride, N);
  });
}

}  // namespace dctsim::hevc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_HEVC_STANDARD_TRANSFORM_INL_H_
