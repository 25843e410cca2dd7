// The few operations that Highway 1.0 lacks. Each target-specific one stands beside its portable
// twin.

#if defined(DCTSIM_SRC_SIMD_OPERATIONS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_SIMD_OPERATIONS_INL_H_
#undef DCTSIM_SRC_SIMD_OPERATIONS_INL_H_
#else
#define DCTSIM_SRC_SIMD_OPERATIONS_INL_H_
#endif

#include <array>
#include <cstdlib>

#include "simd/lanes-inl.h"

#undef DCTSIM_X86
#define DCTSIM_X86 (HWY_ARCH_X86 && HWY_TARGET <= HWY_SSSE3)

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

// a.low * b.low + a.high * b.high. Only accumulators of zero mean the same on x86 and on NEON.
template <class V>
DCTSIM_OPERATION auto Dot(V a, V b) {
  const hn::Repartition<std::int32_t, hn::DFromV<V>> sums;
  auto odd = hn::Zero(sums);
  const auto even = hn::ReorderWidenMulAccumulate(sums, a, b, hn::Zero(sums), odd);
  return hn::RearrangeToOddPlusEven(even, odd);
}

// For a long sum. GCC would first make all its terms, and keep them on the stack.
template <class V>
HWY_INLINE V Settled(V sum) {
#if DCTSIM_X86
  asm volatile("" : "+v"(sum.raw));
#endif
  return sum;
}

// Whether DotAdd costs no more than Dot.
inline constexpr bool kFusedDot = HWY_TARGET == HWY_AVX3_DL;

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

// The sum of absolute differences over each half of sixteen bytes.
DCTSIM_OPERATION hn::Vec128<std::uint64_t> SumsOfDifferences(hn::Vec128<std::uint8_t> a,
                                                             hn::Vec128<std::uint8_t> b) {
#if DCTSIM_X86
  return {_mm_sad_epu8(a.raw, b.raw)};
#elif HWY_TARGET == HWY_EMU128
  // Compilers know this loop, and make little of the operations below.
  std::array<unsigned, 2> sums = {};
  for (int half = 0; half < 2; ++half) {
    for (int i = 8 * half; i < 8 * half + 8; ++i) sums[half] += std::abs(a.raw[i] - b.raw[i]);
  }
  return hn::LoadU(hn::Full128<std::uint64_t>(),
                   std::array<std::uint64_t, 2>{sums[0], sums[1]}.data());
#else
  return hn::SumsOf8(hn::SaturatedSub(a, b) | hn::SaturatedSub(b, a));
#endif
}

#if DCTSIM_X86 && HWY_TARGET <= HWY_AVX2
HWY_INLINE hn::Vec256<std::uint64_t> SumsOfDifferences(hn::Vec256<std::uint8_t> a,
                                                       hn::Vec256<std::uint8_t> b) {
  return {_mm256_sad_epu8(a.raw, b.raw)};
}
#endif

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_SIMD_OPERATIONS_INL_H_
