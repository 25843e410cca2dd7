// Rows of samples as 16-bit values, for the codecs that work a block at a time.

#if defined(DCTSIM_SRC_SIMD_WORDS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_SIMD_WORDS_INL_H_
#undef DCTSIM_SRC_SIMD_WORDS_INL_H_
#else
#define DCTSIM_SRC_SIMD_WORDS_INL_H_
#endif

#include <algorithm>
#include <array>

#include "simd/parts-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

// A row of a macroblock, or half of one where a vector has 128 bits. Either way, each part serves
// eight columns.
inline constexpr int kWidth = std::min(kVectorBytes / 2, 16);
inline constexpr hn::FixedTag<std::int16_t, kWidth> kRow;
inline constexpr hn::FixedTag<std::uint8_t, 2 * kWidth> kRowBytes;
using Row = hn::Vec<decltype(kRow)>;
using RowBytes = hn::Vec<decltype(kRowBytes)>;

// In whole vectors, so that they can be read back at once. `to` is aligned to one.
template <int kCount>
HWY_INLINE void CopyWords(const std::int16_t* from, std::int16_t* to) {
  Repeat<kCount / kWidth, true>([&](std::ptrdiff_t i) DCTSIM_LAMBDA {
    hn::Store(hn::LoadU(kRow, from + i * kWidth), kRow, to + i * kWidth);
  });
}

// One part.
inline constexpr hn::FixedTag<std::int16_t, 8> kPart;
inline constexpr hn::FixedTag<std::uint8_t, 16> kPartBytes;
inline constexpr hn::FixedTag<std::uint8_t, 8> kEightBytes;
using Part = hn::Vec<decltype(kPart)>;
using PartBytes = hn::Vec<decltype(kPartBytes)>;

HWY_INLINE Part Eight(int value) { return hn::Set(kPart, static_cast<std::int16_t>(value)); }

// A vector of part_at(first), part_at(first + 1) and so on.
template <class Tag, class PartAt>
HWY_INLINE hn::Vec<Tag> Joined(Tag tag, const PartAt& part_at, int first) {
  if constexpr (sizeof(hn::Vec<Tag>) == sizeof(Part)) {
    return part_at(first);
  } else {
    return hn::Combine(tag, part_at(first + 1), part_at(first));
  }
}

// (before + 2 middle + after + 2) / 4: the mean of the outer two rounded down, and then one rounded
// up.
template <class V>
HWY_INLINE V Smoothed(V before, V middle, V after) {
  return hn::AverageRound(
      hn::AverageRound(before, after) - ((before ^ after) & hn::Set(hn::DFromV<V>(), 1)), middle);
}

template <class V>
HWY_INLINE int Total(V sums) {
  return static_cast<int>(hn::GetLane(hn::SumOfLanes(hn::DFromV<V>(), sums)));
}

// In each part, the totals of that part of eight vectors of 64-bit sums. Each must fit 16 bits.
template <class V>
HWY_INLINE As<std::int16_t, V> EightTotals(const V* sums) {
  const auto four = [](const V* first) DCTSIM_LAMBDA {
    return (first[0] | hn::ShiftLeft<16>(first[1])) |
           hn::ShiftLeft<32>(first[2] | hn::ShiftLeft<16>(first[3]));
  };
  const V low = four(sums);
  const V high = four(sums + 4);
  return Cast<std::int16_t>(ZipLow<std::uint64_t>(low, high) + ZipHigh<std::uint64_t>(low, high));
}

// Of a vector of one part or two.
template <class V>
HWY_INLINE hn::Vec128<hn::TFromV<V>> PartOf(V vector, int part) {
  if constexpr (sizeof(V) == sizeof(Part)) {
    return vector;
  } else {
    const hn::Half<hn::DFromV<V>> half;
    return part == 0 ? hn::LowerHalf(half, vector) : hn::UpperHalf(half, vector);
  }
}

template <class V>
HWY_INLINE Part SumOfParts(V words) {
  return sizeof(V) == sizeof(Part) ? PartOf(words, 0) : PartOf(words, 0) + PartOf(words, 1);
}

// In every lane.
HWY_INLINE As<std::uint16_t, Part> Least(As<std::uint16_t, Part> values) {
#if DCTSIM_X86 && HWY_TARGET <= HWY_SSE4
  return hn::Broadcast<0>(decltype(values){_mm_minpos_epu16(values.raw)});
#else
  return hn::MinOfLanes(hn::DFromV<decltype(values)>(), values);
#endif
}

// The least of values that are not negative, times 16, plus the first lane that has it.
HWY_INLINE int LeastWithLane(Part values) {
#if DCTSIM_X86 && HWY_TARGET <= HWY_SSE4
  const auto found = static_cast<unsigned>(_mm_cvtsi128_si32(_mm_minpos_epu16(values.raw)));
  return static_cast<int>((found & 0xFFFF) << 4 | found >> 16);
#else
  const Part least = hn::MinOfLanes(kPart, values);
  return hn::GetLane(least) << 4 | static_cast<int>(hn::FindFirstTrue(kPart, values == least));
#endif
}

// From four rows of a macroblock to its four 4x4 blocks there, row by row, and back.
template <class V>
HWY_INLINE void TransposeQuads(Vectors<V, 4>& quads) {
  ZipRounds<std::uint32_t, 2>(quads);
}

// For N rows of 16 samples, in N x N areas side by side: the place that each sample lies beside, in
// the areas' left columns laid end to end.
template <int N>
alignas(32) static constexpr auto kBeside = [] {
  std::array<std::uint8_t, std::size_t{N}* 16> places = {};
  for (int i = 0; i < N * 16; ++i) places[i] = i / 16 + i % 16 / N * N;
  return places;
}();

// Two neighbouring values, again and again.
template <class Tag>
HWY_INLINE hn::Vec<Tag> BroadcastPair(Tag tag, const std::int16_t* values) {
  return BroadcastFrom<std::int32_t>(tag, values);
}

// (value + 2^(kBits - 1)) >> kBits, which cannot overflow.
template <int kBits, class V>
DCTSIM_OPERATION V Rounded(V values) {
  return hn::MulFixedPoint15(values, hn::Set(hn::DFromV<V>(), 1 << (15 - kBits)));
}

template <class Tag>
DCTSIM_OPERATION hn::Vec<Tag> Widen(Tag tag, const std::uint8_t* samples) {
  return hn::PromoteTo(tag, hn::LoadU(hn::Rebind<std::uint8_t, Tag>(), samples));
}

#if DCTSIM_X86 && HWY_TARGET <= HWY_AVX2
// Highway 1.0 can do this only by a table, which is slower.
HWY_INLINE RowBytes MiddleEightsSwapped(RowBytes bytes) {
  return {_mm256_permute4x64_epi64(bytes.raw, 0xD8)};
}
#endif

// Saturates them to samples.
template <class V>
DCTSIM_OPERATION void StoreTwoRows(V upper, V lower, std::uint8_t* to, std::ptrdiff_t stride) {
  auto both = Pack(upper, lower);
  const hn::DFromV<decltype(both)> tag;
  if constexpr (hn::MaxLanes(tag) == 32) {
    both = MiddleEightsSwapped(both);
    if (stride == 16) return hn::StoreU(both, tag, to);
  }
  const hn::Half<decltype(tag)> half;
  hn::StoreU(hn::LowerHalf(half, both), half, to);
  hn::StoreU(hn::UpperHalf(half, both), half, to + stride);
}

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_SIMD_WORDS_INL_H_
