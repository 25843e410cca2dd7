// Operations on vectors of any width that keep to each 128 bits, or part, as x86 does. Highway 1.0
// lacks them. Each target-specific one stands beside its portable twin.

#if defined(DCTSIM_SRC_SIMD_PARTS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_SIMD_PARTS_INL_H_
#undef DCTSIM_SRC_SIMD_PARTS_INL_H_
#else
#define DCTSIM_SRC_SIMD_PARTS_INL_H_
#endif

#include "simd/operations-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

inline constexpr int kParts = kVectorBytes / 16;

template <class T, class V>
using As = hn::Vec<hn::Repartition<T, hn::DFromV<V>>>;

template <class T, class V>
HWY_INLINE As<T, V> Cast(V vector) {
  return hn::BitCast(hn::Repartition<T, hn::DFromV<V>>(), vector);
}

// The parts come from address_of(first), address_of(first + 1) and so on.
template <class Tag, class AddressOf>
HWY_INLINE hn::Vec<Tag> PartsFrom(Tag tag, const AddressOf& address_of, int first = 0) {
  if constexpr (hn::MaxLanes(tag) == 16) {
    return hn::LoadU(tag, address_of(first));
  } else {
    const hn::Half<Tag> half;
    constexpr int kInHalf = hn::MaxLanes(half) / 16;
    return hn::Combine(tag, PartsFrom(half, address_of, first + kInHalf),
                       PartsFrom(half, address_of, first));
  }
}

// Each part comes from `spacing` bytes after the one before.
template <class Tag>
HWY_INLINE hn::Vec<Tag> LoadParts(Tag tag, const std::uint8_t* first, std::ptrdiff_t spacing) {
  return PartsFrom(tag, [=](int part) DCTSIM_LAMBDA { return first + part * spacing; });
}

template <class V>
HWY_INLINE void StoreParts(V bytes, std::uint8_t* first, std::ptrdiff_t spacing) {
  const hn::DFromV<V> tag;
  if constexpr (hn::MaxLanes(tag) == 16) {
    hn::StoreU(bytes, tag, first);
  } else {
    const hn::Half<decltype(tag)> half;
    constexpr std::ptrdiff_t kInHalf = hn::MaxLanes(half) / 16;
    StoreParts(hn::LowerHalf(half, bytes), first, spacing);
    StoreParts(hn::UpperHalf(half, bytes), first + kInHalf * spacing, spacing);
  }
}

// Which 32-bit lane of the whole vector each lane takes.
struct alignas(kVectorBytes) Permutation : std::array<std::int32_t, kLanes> {
  template <class Source>
  static constexpr Permutation From(const Source& source) {
    Permutation permutation = {};
    for (int i = 0; i < kLanes; ++i) permutation[i] = source(i);
    return permutation;
  }
};

HWY_INLINE Bytes Permuted(Bytes bytes, const Permutation& permutation) {
  const auto indices = hn::SetTableIndices(kSums, permutation.data());
  return Cast<std::uint8_t>(hn::TableLookupLanes(Cast<std::int32_t>(bytes), indices));
}

// Which byte of its part each byte takes.
struct alignas(16) Shuffle : std::array<std::uint8_t, 16> {
  static constexpr std::uint8_t kZero = 0x80;

  template <class Source>
  static constexpr Shuffle From(const Source& source) {
    Shuffle shuffle = {};
    for (int i = 0; i < 16; ++i) shuffle[i] = static_cast<std::uint8_t>(source(i));
    return shuffle;
  }
};

template <class V>
DCTSIM_OPERATION V Shuffled(V bytes, const Shuffle& shuffle) {
  return hn::TableLookupBytesOr0(bytes, hn::LoadDup128(hn::DFromV<V>(), shuffle.data()));
}

// In turn from a and b, in units of T: the lower half of each part, and the upper.
template <class T, class V>
DCTSIM_OPERATION V ZipLow(V a, V b) {
  const hn::Repartition<T, hn::DFromV<V>> units;
  return hn::BitCast(hn::DFromV<V>(), hn::InterleaveLower(units, Cast<T>(a), Cast<T>(b)));
}

template <class T, class V>
DCTSIM_OPERATION V ZipHigh(V a, V b) {
  const hn::Repartition<T, hn::DFromV<V>> units;
  return hn::BitCast(hn::DFromV<V>(), hn::InterleaveUpper(units, Cast<T>(a), Cast<T>(b)));
}

// The steps of a transposition. Each round zips the upper half of the rows with the lower half.
template <class T, int kRounds, class V, int N>
DCTSIM_OPERATION void ZipRounds(Vectors<V, N>& rows) {
  Repeat<kRounds, true>([&](int /*round*/) DCTSIM_LAMBDA {
    const Vectors<V, N> before = rows;
    Repeat<N / 2, true>([&](int i) DCTSIM_LAMBDA {
      rows[2 * i] = ZipLow<T>(before[i], before[i + N / 2]);
      rows[2 * i + 1] = ZipHigh<T>(before[i], before[i + N / 2]);
    });
  });
}

// Transposes the N x N blocks of 16-bit values that stand side by side in N rows. N is 4 or 8.
template <int N, class V>
DCTSIM_OPERATION void TransposeBlocks(Vectors<V, N>& rows) {
  ZipRounds<std::int16_t, N == 4 ? 2 : 3>(rows);
  // The left block's columns now lie in the first two vectors, and the right block's in the others.
  if constexpr (N == 4) ZipRounds<std::int64_t, 1>(rows);
}

// Saturates 16-bit values to unsigned bytes, or 32-bit ones to signed 16. Each part gets the values
// of `a`, then those of `b`.
template <class V>
DCTSIM_OPERATION auto Pack(V a, V b) {
  constexpr bool kToBytes = sizeof(hn::TFromV<V>) == 2;
  using Narrow = std::conditional_t<kToBytes, std::uint8_t, std::int16_t>;
  using Packed = As<Narrow, V>;
#if DCTSIM_X86
  if constexpr (sizeof(V) == 64) {
    return Packed{kToBytes ? _mm512_packus_epi16(a.raw, b.raw) : _mm512_packs_epi32(a.raw, b.raw)};
  } else if constexpr (sizeof(V) == 32) {
    return Packed{kToBytes ? _mm256_packus_epi16(a.raw, b.raw) : _mm256_packs_epi32(a.raw, b.raw)};
  } else {
    return Packed{kToBytes ? _mm_packus_epi16(a.raw, b.raw) : _mm_packs_epi32(a.raw, b.raw)};
  }
#else
  const hn::DFromV<Packed> whole;
  const hn::Half<decltype(whole)> half;
  return hn::Combine(whole, hn::DemoteTo(half, b), hn::DemoteTo(half, a));
#endif
}

// Of 16-bit values. A magnitude must be zero where its sign is.
template <class V>
HWY_INLINE V WithSignOf(V signs, V magnitudes) {
#if DCTSIM_X86
  if constexpr (sizeof(V) == 16) return V{_mm_sign_epi16(magnitudes.raw, signs.raw)};
  if constexpr (sizeof(V) == 32) return V{_mm256_sign_epi16(magnitudes.raw, signs.raw)};
#endif
  const V negative = hn::ShiftRight<15>(signs);
  return (magnitudes ^ negative) - negative;
}

// The low and the high byte of each 16 bits.
template <class V>
HWY_INLINE As<std::int16_t, V> LowBytes(V bytes) {
  const auto words = Cast<std::int16_t>(bytes);
  return words & hn::Set(hn::DFromV<decltype(words)>(), 0xFF);
}

template <class V>
HWY_INLINE As<std::int16_t, V> HighBytes(V bytes) {
  return Cast<std::int16_t>(hn::ShiftRight<8>(Cast<std::uint16_t>(bytes)));
}

// Dot, for the two bytes in each 16 bits. The sum must fit.
template <class V>
DCTSIM_OPERATION V DotBytes(V unsigned_bytes, V signed_bytes) {
#if DCTSIM_X86
  if constexpr (sizeof(V) == 64) {
    return V{_mm512_maddubs_epi16(unsigned_bytes.raw, signed_bytes.raw)};
  } else if constexpr (sizeof(V) == 32) {
    return V{_mm256_maddubs_epi16(unsigned_bytes.raw, signed_bytes.raw)};
  } else {
    return V{_mm_maddubs_epi16(unsigned_bytes.raw, signed_bytes.raw)};
  }
#else
  return LowBytes(unsigned_bytes) * hn::ShiftRight<8>(hn::ShiftLeft<8>(signed_bytes)) +
         HighBytes(unsigned_bytes) * hn::ShiftRight<8>(signed_bytes);
#endif
}

// low * LowBytes + high * HighBytes. The weights are signed bytes, and the sum must fit.
template <class V>
DCTSIM_OPERATION As<std::int16_t, V> WeighBytes(V bytes, int low, int high) {
  const hn::DFromV<As<std::int16_t, V>> tag;
#if DCTSIM_X86
  return DotBytes(Cast<std::int16_t>(bytes),
                  hn::Set(tag, static_cast<std::int16_t>(high * 256 + (low & 0xFF))));
#else
  return LowBytes(bytes) * hn::Set(tag, static_cast<std::int16_t>(low)) +
         HighBytes(bytes) * hn::Set(tag, static_cast<std::int16_t>(high));
#endif
}

// The high bytes of two vectors' 16-bit values, side by side.
template <class V>
DCTSIM_OPERATION V JoinHighBytes(V low, V high) {
  const auto mask = Cast<std::uint8_t>(hn::Set(hn::DFromV<V>(), 0xFF));
  return Cast<std::int16_t>(hn::IfThenElse(
      hn::MaskFromVec(mask), Cast<std::uint8_t>(HighBytes(low)), Cast<std::uint8_t>(high)));
}

// Of each part's eight 16-bit values, those of `chosen` that have a bit in kWhich.
template <int kWhich, class V>
DCTSIM_OPERATION V BlendWords(V chosen, V others) {
#if DCTSIM_X86
  if constexpr (sizeof(V) == 16) return V{_mm_blend_epi16(others.raw, chosen.raw, kWhich)};
  if constexpr (sizeof(V) == 32) return V{_mm256_blend_epi16(others.raw, chosen.raw, kWhich)};
#endif
  static constexpr Shuffle kMask = Shuffle::From([](int i) { return -(kWhich >> i / 2 & 1); });
  return hn::IfThenElse(hn::MaskFromVec(hn::LoadDup128(hn::DFromV<V>(), kMask.data())), chosen,
                        others);
}

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_SIMD_PARTS_INL_H_
