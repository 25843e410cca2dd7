// Moves bytes from anywhere in a vector to anywhere in another. AVX-512 with VBMI does that in one
// step. Other targets have nothing like it, so callers test kCanGather, and else shuffle parts.

#if defined(DCTSIM_SRC_SIMD_GATHER_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_SIMD_GATHER_INL_H_
#undef DCTSIM_SRC_SIMD_GATHER_INL_H_
#else
#define DCTSIM_SRC_SIMD_GATHER_INL_H_
#endif

#include "simd/operations-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

// Which bytes are written, and from which bytes of up to three vectors.
struct alignas(kVectorBytes) Gather {
  std::array<std::uint8_t, kVectorBytes> sources = {};
  std::uint64_t from_third = 0;
  std::uint64_t written = 0;

  constexpr void Take(int to, int byte, int vector = 0) {
    sources[to] = static_cast<std::uint8_t>(kVectorBytes * vector + byte);
    if (vector == 2) from_third |= std::uint64_t{1} << to;
    written |= std::uint64_t{1} << to;
  }
};

#if DCTSIM_X86 && HWY_TARGET <= HWY_AVX3_DL
inline constexpr bool kCanGather = true;

// Bytes that are not written are those of `rest`.
HWY_INLINE Bytes Gathered(Bytes from, const Gather& gather, Bytes rest) {
  const __m512i sources = _mm512_load_si512(gather.sources.data());
  return Bytes{_mm512_mask_permutexvar_epi8(rest.raw, gather.written, sources, from.raw)};
}

HWY_INLINE void StoreGathered(const Vectors<Bytes, 3>& from, const Gather& gather,
                              std::uint8_t* to) {
  const __m512i sources = _mm512_load_si512(gather.sources.data());
  const __m512i two = _mm512_permutex2var_epi8(from[0].raw, sources, from[1].raw);
  _mm512_mask_storeu_epi8(
      to, gather.written,
      _mm512_mask_permutexvar_epi8(two, gather.from_third, sources, from[2].raw));
}
#else
inline constexpr bool kCanGather = false;

// Named only in branches that are not compiled.
Bytes Gathered(Bytes from, const Gather& gather, Bytes rest);
void StoreGathered(const Vectors<Bytes, 3>& from, const Gather& gather, std::uint8_t* to);
#endif

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_SIMD_GATHER_INL_H_
