// Inter prediction (8.5.3.3): luma at quarter samples, and chroma at eighths.

#if defined(DCTSIM_SRC_CODEC_HEVC_STANDARD_INTERPOLATE_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_HEVC_STANDARD_INTERPOLATE_INL_H_
#undef DCTSIM_SRC_CODEC_HEVC_STANDARD_INTERPOLATE_INL_H_
#else
#define DCTSIM_SRC_CODEC_HEVC_STANDARD_INTERPOLATE_INL_H_
#endif

#include <algorithm>

#include "codec/hevc/standard/unit.h"
#include "motion/frame_store.h"
#include "simd/words-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::hevc::HWY_NAMESPACE {

using namespace dctsim::HWY_NAMESPACE;

// Tables 8-8 and 8-9, by the fraction.
inline constexpr std::array<std::array<std::int16_t, 8>, 4> kLumaFilters = {
    {{0, 0, 0, 64, 0, 0, 0, 0},
     {-1, 4, -10, 58, 17, -5, 1, 0},
     {-1, 4, -11, 40, 40, -11, 4, -1},
     {0, 1, -5, 17, 58, -10, 4, -1}}};
inline constexpr std::array<std::array<std::int16_t, 4>, 8> kChromaFilters = {{{0, 64, 0, 0},
                                                                               {-2, 58, 10, -2},
                                                                               {-4, 54, 16, -2},
                                                                               {-6, 46, 28, -4},
                                                                               {-4, 36, 36, -4},
                                                                               {-4, 28, 46, -6},
                                                                               {-2, 16, 54, -4},
                                                                               {-2, 10, 58, -2}}};

// `origin` is the whole sample at or before the first one wanted.
template <int kSide>
HWY_NOINLINE void Filter(const std::uint8_t* origin, std::ptrdiff_t stride, Point fraction,
                         Weight weight, std::uint8_t* to) {
  constexpr int kTaps = kSide / 2;
  constexpr int kBefore = kTaps / 2 - 1;
  constexpr int kWidth = std::min(kSide, kVectorBytes / 2);
  const hn::FixedTag<std::int16_t, kWidth> words;
  const hn::FixedTag<std::uint8_t, 2 * kWidth> bytes;
  const hn::Repartition<std::int32_t, decltype(words)> sums;
  using Words = hn::Vec<decltype(words)>;

  const auto filter = [](int at) -> const auto& {
    if constexpr (kSide == 16) {
      return kLumaFilters[at];
    } else {
      return kChromaFilters[at];
    }
  };
  const auto& across = filter(fraction.x);
  const auto& down = filter(fraction.y);
  // 8.5.3.3.4.3, from six fraction bits. With no weight, it rounds as 8.5.3.3.4.2 does.
  const Words scale = hn::Set(words, static_cast<std::int16_t>(weight.scale * 512 / Weight::kUnit));
  const Words offset = hn::Set(words, static_cast<std::int16_t>(weight.offset));
  const auto weighed = [&](Words fine)
                           DCTSIM_LAMBDA { return hn::MulFixedPoint15(fine, scale) + offset; };

  static constexpr auto kPairsAt = [] {
    std::array<Shuffle, 4> all = {};
    for (int i = 0; i < 64; ++i) all[i / 16][i % 16] = i / 16 * 2 + (i % 16 + 1) / 2;
    return all;
  }();
  for (int x = 0; x < kSide; x += kWidth) {
    // With six fraction bits.
    const auto row_at = [&](int y) DCTSIM_LAMBDA {
      const auto samples = LoadParts(bytes, origin + y * stride + x - kBefore, 8);
      Words sum = hn::Zero(words);
      Repeat<kTaps / 2, true>([&](int i) DCTSIM_LAMBDA {
        sum += WeighBytes(Shuffled(samples, kPairsAt[i]), across[2 * i], across[2 * i + 1]);
      });
      return sum;
    };
    if (fraction.y == 0) {
      for (int y = 0; y < kSide; y += 2) {
        StoreTwoRows(weighed(row_at(y)), weighed(row_at(y + 1)), to + y * kStride + x, kStride);
      }
      continue;
    }

    // Samples, unlike filtered rows, can be weighed as bytes.
    if (fraction.x == 0) {
      const auto row = [&](int y) DCTSIM_LAMBDA {
        return Widen(words, origin + (y - kBefore) * stride + x);
      };
      Vectors<Words, kSide + kTaps - 2> pairs;
      for (int y = 0; y < kSide + kTaps - 2; ++y) pairs[y] = row(y) | hn::ShiftLeft<8>(row(y + 1));
      const auto filtered = [&](int y) DCTSIM_LAMBDA {
        Words sum = hn::Zero(words);
        Repeat<kTaps / 2, true>([&](int i) DCTSIM_LAMBDA {
          sum += WeighBytes(Cast<std::uint8_t>(pairs[y + 2 * i]), down[2 * i], down[2 * i + 1]);
        });
        return weighed(sum);
      };
      for (int y = 0; y < kSide; y += 2) {
        StoreTwoRows(filtered(y), filtered(y + 1), to + y * kStride + x, kStride);
      }
      continue;
    }

    // Each row beside the next.
    Vectors<Words, kSide + kTaps - 2> low;
    Vectors<Words, kSide + kTaps - 2> high;
    Words upper = row_at(-kBefore);
    for (int y = 0; y < kSide + kTaps - 2; ++y) {
      const Words lower = row_at(y + 1 - kBefore);
      low[y] = ZipLow<std::int16_t>(upper, lower);
      high[y] = ZipHigh<std::int16_t>(upper, lower);
      upper = lower;
    }
    Vectors<Words, kTaps / 2> taps;
    for (int i = 0; i < kTaps / 2; ++i) taps[i] = BroadcastPair(words, &down[2 * i]);
    // A sum that saturates is white under any weight.
    const auto filtered = [&](int y) DCTSIM_LAMBDA {
      auto left = hn::Zero(sums);
      auto right = left;
      Repeat<kTaps / 2, true>([&](int i) DCTSIM_LAMBDA {
        left += Dot(low[y + 2 * i], taps[i]);
        right += Dot(high[y + 2 * i], taps[i]);
      });
      return weighed(Pack(hn::ShiftRight<6>(left), hn::ShiftRight<6>(right)));
    };
    for (int y = 0; y < kSide; y += 2) {
      StoreTwoRows(filtered(y), filtered(y + 1), to + y * kStride + x, kStride);
    }
  }
}

template <int kSide>
void Interpolate(const PlaneView& reference, Point corner, MotionVector vector, Weight weight,
                 std::uint8_t* to) {
  constexpr int kTaps = kSide / 2;
  constexpr int kBits = kSide == 16 ? 2 : 3;
  static_assert(kSide + kTaps <= kBorder * kSide / kMacroblockSize);
  const auto within = [](int at, int length) {
    return std::clamp(at, -kSide - kTaps / 2, length + kTaps / 2 - 1);
  };
  const std::ptrdiff_t stride = reference.stride;
  const std::uint8_t* const origin =
      At(reference, within(corner.x + (vector.x >> kBits), reference.width),
         within(corner.y + (vector.y >> kBits), reference.height));
  const Point fraction = {vector.x & ((1 << kBits) - 1), vector.y & ((1 << kBits) - 1)};
  if ((fraction.x | fraction.y) != 0 || weight != Weight{}) {
    return Filter<kSide>(origin, stride, fraction, weight, to);
  }
  for (int y = 0; y < kSide; ++y) std::memcpy(to + y * kStride, origin + y * stride, kSide);
}

}  // namespace dctsim::hevc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_HEVC_STANDARD_INTERPOLATE_INL_H_
