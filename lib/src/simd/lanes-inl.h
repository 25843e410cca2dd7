// The kernel's vector types (see pairs.h), and how values get into them.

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

#include "simd/pairs.h"

#undef DCTSIM_OPERATION
#undef DCTSIM_LAMBDA
#undef DCTSIM_UNROLL
#if HWY_TARGET != HWY_EMU128
#define DCTSIM_OPERATION HWY_INLINE
// A lambda gets neither the SIMD target nor inlining from the function around it.
#define DCTSIM_LAMBDA HWY_ATTR __attribute__((always_inline))
#define DCTSIM_UNROLL(count) HWY_UNROLL(count)
#else
// To inline and unroll emulated vectors buys little speed for minutes of compiling.
#define DCTSIM_OPERATION inline HWY_NOINLINE
#define DCTSIM_LAMBDA
#define DCTSIM_UNROLL(count) HWY_UNROLL(1)
#endif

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

// Calls body(0) to body(kCount - 1). Unrolled, the body sees each index as a constant.
template <int kCount, bool kUnrolled, class Body>
HWY_INLINE void Repeat(const Body& body) {
  if constexpr (kUnrolled) {
    DCTSIM_UNROLL(32)
    for (int i = 0; i < kCount; ++i) body(i);
  } else {
    HWY_UNROLL(1)
    for (int i = 0; i < kCount; ++i) body(i);
  }
}

// Hides where an address or an offset came from. GCC would work out each row's address anew, or
// keep them all on the stack, where a few registers and the modes of addressing will do.
template <class T>
HWY_INLINE T Opaque(T value) {
  asm("" : "+r"(value));
  return value;
}

// For conditions that cannot be foreseen, which && would give a branch each.
template <class... Each>
HWY_INLINE bool AllOf(Each... conditions) {
  return Opaque((static_cast<int>(conditions) & ...)) != 0;
}

// As many values as a T holds, again and again.
template <class T, class Tag, class Value>
HWY_INLINE hn::Vec<Tag> BroadcastFrom(Tag tag, const Value* values) {
  T bits = 0;
  std::memcpy(&bits, values, sizeof(bits));
  return hn::BitCast(tag, hn::Set(hn::Repartition<T, Tag>(), bits));
}

HWY_INLINE Pairs Broadcast(const Pair& pair) { return BroadcastFrom<std::int32_t>(kPairs, &pair); }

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

template <class Tag>
HWY_INLINE LaneSet LanesOf(Tag tag, hn::Mask<Tag> mask) {
  std::array<std::uint8_t, 8> bits = {};
  hn::StoreMaskBits(tag, mask, bits.data());
  return bits[0] | bits[1] << 8;
}

template <class Body>
HWY_INLINE void ForEachLane(LaneSet lanes, const Body& body) {
  for (; lanes != 0; lanes &= lanes - 1) body(std::countr_zero(lanes));
}

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_SIMD_LANES_INL_H_
