// What the flow graphs share. A graph is written once, for any type with integer arithmetic: one
// integer for the public transforms, or one in each lane (graph-inl.h) for the kernel.

#if defined(DCTSIM_SRC_TRANSFORM_PASSES_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_TRANSFORM_PASSES_INL_H_
#undef DCTSIM_SRC_TRANSFORM_PASSES_INL_H_
#else
#define DCTSIM_SRC_TRANSFORM_PASSES_INL_H_
#endif

#include <hwy/highway.h>

#include "transform/fixed_point.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

// Divides by 2^bits; halves round up.
template <class T>
HWY_INLINE constexpr T Descale(T value, int bits) {
  return (value + T(1 << (bits - 1))) >> bits;
}

// Divides by 2^bits; halves round to even. Dropping only a few bits makes halves common, and
// rounding them all up in every coefficient would brighten a block's corner.
template <class T>
HWY_INLINE constexpr T DescaleUnbiased(T value, int bits) {
  return (value + T((1 << (bits - 1)) - 1) + ((value >> bits) & T(1))) >> bits;
}

// Runs a one-dimensional transform along each row, and descales its results.
template <auto kPass, int kShift, class T, std::size_t N>
HWY_INLINE void TransformRows(std::array<std::array<T, N>, N>& block) {
  for (std::array<T, N>& row : block) {
    const std::array<T, N> result = kPass(row);
    HWY_UNROLL(8)
    for (std::size_t x = 0; x < N; ++x) row[x] = Descale(result[x], kShift);
  }
}

template <auto kPass, int kShift, class T, std::size_t N>
HWY_INLINE void TransformColumns(std::array<std::array<T, N>, N>& block) {
  for (std::size_t x = 0; x < N; ++x) {
    std::array<T, N> column;
    HWY_UNROLL(8)
    for (std::size_t y = 0; y < N; ++y) column[y] = block[y][x];
    const std::array<T, N> result = kPass(column);
    HWY_UNROLL(8)
    for (std::size_t y = 0; y < N; ++y) block[y][x] = Descale(result[y], kShift);
  }
}

// The last stage of every 8-point inverse: the even half is symmetric, the odd half antisymmetric.
template <class T>
HWY_INLINE constexpr std::array<T, 8> Unfold(const std::array<T, 4>& even,
                                             const std::array<T, 4>& odd) {
  return {even[0] + odd[0], even[1] + odd[1], even[2] + odd[2], even[3] + odd[3],
          even[3] - odd[3], even[2] - odd[2], even[1] - odd[1], even[0] - odd[0]};
}

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_TRANSFORM_PASSES_INL_H_
