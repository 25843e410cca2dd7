// The packed rows of a macroblock, in vectors: loading them, and their differences.

#if defined(DCTSIM_SRC_CODEC_H264_STANDARD_ROWS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_H264_STANDARD_ROWS_INL_H_
#undef DCTSIM_SRC_CODEC_H264_STANDARD_ROWS_INL_H_
#else
#define DCTSIM_SRC_CODEC_H264_STANDARD_ROWS_INL_H_
#endif

#include <algorithm>

#include "codec/h264/standard/macroblock.h"
#include "frame/window.h"
#include "simd/words-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::h264::HWY_NAMESPACE {

using namespace dctsim::HWY_NAMESPACE;

// Calls body(x) for the first column of each vector in a row.
template <class Body>
HWY_INLINE void AcrossRow(const Body& body) {
  Repeat<kMacroblockSize / kWidth, false>([&](int i) DCTSIM_LAMBDA { body(i * kWidth); });
}

HWY_INLINE Row Splat(int value) { return hn::Set(kRow, static_cast<std::int16_t>(value)); }

// In whole vectors, so that they can be read back at once.
template <int kRows>
HWY_INLINE void PackRows(const std::uint8_t* from, std::ptrdiff_t stride, std::uint8_t* to) {
  Repeat<kRows * kStride / (2 * kWidth), true>([&](std::ptrdiff_t i) DCTSIM_LAMBDA {
    hn::Store(LoadParts(kRowBytes, from + i * (kWidth / 8) * stride, stride), kRowBytes,
              to + i * 2 * kWidth);
  });
}

HWY_INLINE void PackMacroblock(const std::array<Window, kMaxPlanes>& windows, Samples& to) {
  PackRows<kMacroblockSize>(windows[0].data, windows[0].stride, to.data());
  Repeat<8 * kStride / (2 * kWidth), true>([&](int i) DCTSIM_LAMBDA {
    const auto row = [&](int y) DCTSIM_LAMBDA {
      return hn::Combine(kPartBytes,
                         hn::LoadU(kEightBytes, windows[2].data + y * windows[2].stride),
                         hn::LoadU(kEightBytes, windows[1].data + y * windows[1].stride));
    };
    hn::Store(Joined(kRowBytes, row, i * kWidth / 8), kRowBytes,
              &to[kChromaStart + i * 2 * kWidth]);
  });
}

// A sum over the left eight columns, and one over the right.
struct Halves {
  int left = 0;
  int right = 0;

  int total() const { return left + right; }
};

// Folds what SumsOfDifferences gives for rows of 16.
template <class V>
HWY_INLINE Halves HalvesOf(V sums) {
  const hn::DFromV<V> tag;
  const hn::Half<decltype(tag)> half;
  if constexpr (hn::MaxLanes(tag) == 2) {
    return {static_cast<int>(hn::GetLane(sums)),
            static_cast<int>(hn::GetLane(hn::UpperHalf(half, sums)))};
  } else {
    return HalvesOf(hn::LowerHalf(half, sums) + hn::UpperHalf(half, sums));
  }
}

// The sums of absolute differences between packed rows and what other(offset) gives for them.
template <int kRows, class Other>
HWY_INLINE Halves DifferencesFrom(const std::uint8_t* rows, const Other& other) {
  auto sums = hn::Zero(hn::Repartition<std::uint64_t, decltype(kRowBytes)>());
  Repeat<kRows * kStride / (2 * kWidth), true>([&](int i) DCTSIM_LAMBDA {
    sums += SumsOfDifferences(hn::LoadU(kRowBytes, rows + i * 2 * kWidth), other(i * 2 * kWidth));
  });
  return HalvesOf(sums);
}

template <int kRows>
HWY_INLINE Halves Differences(const std::uint8_t* a, const std::uint8_t* b) {
  return DifferencesFrom<kRows>(
      a, [b](int offset) DCTSIM_LAMBDA { return hn::LoadU(kRowBytes, b + offset); });
}

}  // namespace dctsim::h264::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_H264_STANDARD_ROWS_INL_H_
