// The kernel's vector types (see tile.h), and the few operations that Highway 1.0 lacks. Each
// target-specific one stands beside its portable twin.

#if defined(DCTSIM_SRC_SIMD_LANES_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_SIMD_LANES_INL_H_
#undef DCTSIM_SRC_SIMD_LANES_INL_H_
#else
#define DCTSIM_SRC_SIMD_LANES_INL_H_
#endif

#include <hwy/highway.h>

#include <array>
#include <bit>
#include <cstring>

#include "tile.h"

// Forced inlining of emulated vectors buys little speed for minutes of compiling.
#undef DCTSIM_OPERATION
#if HWY_TARGET == HWY_EMU128
#define DCTSIM_OPERATION inline HWY_NOINLINE
#else
#define DCTSIM_OPERATION HWY_INLINE
#endif

// A lambda gets neither the SIMD target nor inlining from the function around it.
#undef DCTSIM_LAMBDA
#define DCTSIM_LAMBDA HWY_ATTR __attribute__((always_inline))

#undef DCTSIM_X86
#define DCTSIM_X86 (HWY_ARCH_X86 && HWY_TARGET <= HWY_SSSE3)

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

inline constexpr int kVectorBytes = HWY_MAX_BYTES;
inline constexpr int kLanes = kVectorBytes / 4;
static_assert(kLanes >= 4 && kLanes <= kMaxLanes, "tiles need vectors of 128 to 512 bits");
static_assert(std::endian::native == std::endian::little, "a pair's low value comes first");

inline constexpr hn::ScalableTag<std::uint8_t> kBytes;
inline constexpr hn::ScalableTag<std::int16_t> kPairs;
inline constexpr hn::ScalableTag<std::uint16_t> kUnsignedPairs;
inline constexpr hn::ScalableTag<std::int32_t> kSums;
inline constexpr hn::ScalableTag<std::uint32_t> kUnsignedSums;

using Bytes = hn::Vec<decltype(kBytes)>;  // Four samples of each block.
using Pairs = hn::Vec<decltype(kPairs)>;  // Two 16-bit values of each block.
using Sums = hn::Vec<decltype(kSums)>;    // One 32-bit value of each block.

// Not std::array: its constructor is compiled for no target, and so cannot call a NEON vector's.
template <class Vector, int kCount>
struct Vectors {
  // NOLINTNEXTLINE(modernize-use-equals-default): that would have no target either.
  HWY_INLINE Vectors() {}
  HWY_INLINE Vector& operator[](int i) { return data[i]; }
  HWY_INLINE const Vector& operator[](int i) const { return data[i]; }

  Vector data[kCount];  // NOLINT(modernize-avoid-c-arrays)
};

template <int N>
using Line = Vectors<Pairs, N / 2>;  // A row or a column.
template <int N>
using Slots = Vectors<Pairs, N * N / 2>;  // Whole blocks.

// What a quantizer makes of one slot.
struct QuantizedSlot {
  Pairs levels;
  Pairs values;  // Their reconstruction, with ScaleBits.
};

// Calls body(0) to body(kCount - 1). Unrolled, the body sees each index as a constant.
template <int kCount, bool kUnrolled, class Body>
HWY_INLINE void Repeat(const Body& body) {
  if constexpr (kUnrolled && HWY_TARGET != HWY_EMU128) {
    HWY_UNROLL(32)
    for (int i = 0; i < kCount; ++i) body(i);
  } else {
    HWY_UNROLL(1)
    for (int i = 0; i < kCount; ++i) body(i);
  }
}

HWY_INLINE Pairs Broadcast(const Pair& pair) {
  std::int32_t bits = 0;
  std::memcpy(&bits, &pair, sizeof(bits));
  return hn::BitCast(kPairs, hn::Set(kSums, bits));
}

HWY_INLINE Pairs LoadSlot(const Pair* slots, std::ptrdiff_t slot) {
  return hn::Load(kPairs, &slots[slot * kLanes].low);
}

HWY_INLINE void StoreSlot(Pairs pairs, Pair* slots, std::ptrdiff_t slot) {
  hn::Store(pairs, kPairs, &slots[slot * kLanes].low);
}

HWY_INLINE bool AllZero(Pairs pairs) { return hn::AllTrue(kPairs, pairs == hn::Zero(kPairs)); }

// All ones in the given lanes.
HWY_INLINE Sums ExpandLanes(LaneSet lanes) {
  HWY_ALIGN static constexpr std::array<std::int32_t, kMaxLanes> kBits = {
      1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
  const Sums all = hn::Set(kSums, static_cast<std::int32_t>(lanes));
  return hn::VecFromMask(kSums, hn::TestBit(all, hn::Load(kSums, kBits.data())));
}

// a.low * b.low + a.high * b.high. Only accumulators of zero mean the same on x86 and on NEON.
DCTSIM_OPERATION Sums Dot(Pairs a, Pairs b) {
  Sums odd = hn::Zero(kSums);
  const Sums even = hn::ReorderWidenMulAccumulate(kSums, a, b, hn::Zero(kSums), odd);
  return hn::RearrangeToOddPlusEven(even, odd);
}

// sum + Dot(a, b).
DCTSIM_OPERATION Sums DotAdd(Pairs a, Pairs b, Sums sum) {
#if HWY_TARGET == HWY_AVX3_DL
  // Highway checks the CPU for AVX-512 VNNI on this target, but 1.0 does not enable the intrinsic.
  asm("vpdpwssd %2, %1, %0" : "+v"(sum.raw) : "v"(a.raw), "v"(b.raw));
  return sum;
#else
  return sum + Dot(a, b);
#endif
}

// The pair (low >> 16, high >> 16): shift, narrowing and interleaving in one step.
DCTSIM_OPERATION Pairs HighHalves(Sums low, Sums high) {
#if DCTSIM_X86 && HWY_TARGET <= HWY_AVX3
  const __m512i from = _mm512_set4_epi32(0x0F0E, 0x0B0A, 0x0706, 0x0302);
  return Pairs{_mm512_mask_shuffle_epi8(high.raw, 0x3333333333333333, low.raw, from)};
#else
  return hn::OddEven(hn::BitCast(kPairs, high), hn::BitCast(kPairs, hn::ShiftRight<16>(low)));
#endif
}

// Saturates to signed bytes. Each 128 bits get the eight values of `a`, then those of `b`.
DCTSIM_OPERATION Bytes Narrow(Pairs a, Pairs b) {
#if DCTSIM_X86 && HWY_TARGET <= HWY_AVX3
  return Bytes{_mm512_packs_epi16(a.raw, b.raw)};
#elif HWY_TARGET == HWY_AVX2
  return Bytes{_mm256_packs_epi16(a.raw, b.raw)};
#elif DCTSIM_X86
  return Bytes{_mm_packs_epi16(a.raw, b.raw)};
#else
  static_assert(kVectorBytes == 16);
  const hn::ScalableTag<std::int8_t> whole;
  const hn::Half<decltype(whole)> half;
  return hn::BitCast(kBytes, hn::Combine(whole, hn::DemoteTo(half, b), hn::DemoteTo(half, a)));
#endif
}

// Deals the lanes of a then b out in turn: the even ones, and the odd ones.
DCTSIM_OPERATION std::array<Sums, 2> Unzip(Sums a, Sums b) {
  return {hn::ConcatEven(kSums, b, a), hn::ConcatOdd(kSums, b, a)};
}

// Unzip within each 128 bits, which is cheaper.
DCTSIM_OPERATION std::array<Sums, 2> UnzipParts(Sums a, Sums b) {
#if DCTSIM_X86 && HWY_TARGET <= HWY_AVX2
  const hn::RebindToFloat<decltype(kSums)> floats;
  const auto first = hn::BitCast(floats, a).raw;
  const auto second = hn::BitCast(floats, b).raw;
  using Floats = hn::Vec<decltype(floats)>;
#if HWY_TARGET == HWY_AVX2
  return {hn::BitCast(kSums, Floats{_mm256_shuffle_ps(first, second, 0x88)}),
          hn::BitCast(kSums, Floats{_mm256_shuffle_ps(first, second, 0xDD)})};
#else
  return {hn::BitCast(kSums, Floats{_mm512_shuffle_ps(first, second, 0x88)}),
          hn::BitCast(kSums, Floats{_mm512_shuffle_ps(first, second, 0xDD)})};
#endif
#else
  static_assert(kVectorBytes == 16);
  return Unzip(a, b);
#endif
}

// Undoes Unzip.
DCTSIM_OPERATION std::array<Sums, 2> Zip(Sums even, Sums odd) {
#if DCTSIM_X86 && HWY_TARGET <= HWY_AVX3
  const __m512i first = _mm512_setr_epi32(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
  const __m512i second = _mm512_add_epi32(first, _mm512_set1_epi32(8));
  return {Sums{_mm512_permutex2var_epi32(even.raw, first, odd.raw)},
          Sums{_mm512_permutex2var_epi32(even.raw, second, odd.raw)}};
#else
  const Sums lower = hn::InterleaveLower(kSums, even, odd);
  const Sums upper = hn::InterleaveUpper(kSums, even, odd);
  if constexpr (kVectorBytes == 16) return {lower, upper};
  return {hn::ConcatLowerLower(kSums, upper, lower), hn::ConcatUpperUpper(kSums, upper, lower)};
#endif
}

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_SIMD_LANES_INL_H_
