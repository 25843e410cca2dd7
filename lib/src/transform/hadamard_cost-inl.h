// What real encoders judge a prediction by: the magnitudes of its residual's Hadamard transform.

#if defined(DCTSIM_SRC_TRANSFORM_HADAMARD_COST_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_TRANSFORM_HADAMARD_COST_INL_H_
#undef DCTSIM_SRC_TRANSFORM_HADAMARD_COST_INL_H_
#else
#define DCTSIM_SRC_TRANSFORM_HADAMARD_COST_INL_H_
#endif

#include "simd/words-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

// Twice the sum of the orthonormal magnitudes, over the N x N blocks in eight rows. row_at(y) gives
// a vector of differences between samples.
template <int N, class RowAt>
HWY_INLINE int HadamardCost(const RowAt& row_at) {
  using V = decltype(row_at(0));
  constexpr int kRounds = N == 4 ? 2 : 3;
  const hn::DFromV<V> tag;
  auto sums = hn::Zero(hn::Repartition<std::int32_t, decltype(tag)>());
  for (int top = 0; top < 8; top += N) {
    Vectors<V, N> v;
    Repeat<N, true>([&](int y) DCTSIM_LAMBDA { v[y] = row_at(top + y); });
    // Rounds of butterflies down the columns, and then along the rows.
    Repeat<2 * kRounds - 1, true>([&](int round) DCTSIM_LAMBDA {
      if (round == kRounds) TransposeBlocks<N>(v);
      const Vectors<V, N> in = v;
      Repeat<N / 2, true>([&](int i) DCTSIM_LAMBDA {
        v[2 * i] = in[i] + in[i + N / 2];
        v[2 * i + 1] = in[i] - in[i + N / 2];
      });
    });
    // The last round is spared: |a + b| + |a - b| is twice the larger magnitude. Each is at most
    // 32 * 255, so four fit a lane.
    V halves = hn::Zero(tag);
    Repeat<N / 2, true>(
        [&](int i) DCTSIM_LAMBDA { halves += hn::Max(hn::Abs(v[i]), hn::Abs(v[i + N / 2])); });
    sums += Dot(halves, hn::Set(tag, 1));
  }
  return N == 4 ? Total(sums) : (Total(sums) + 1) / 2;
}

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_TRANSFORM_HADAMARD_COST_INL_H_
