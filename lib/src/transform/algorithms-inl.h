// Which algorithms a transform and a block size stand for, in the kernel and on single blocks
// alike.

#if defined(DCTSIM_SRC_TRANSFORM_ALGORITHMS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_TRANSFORM_ALGORITHMS_INL_H_
#undef DCTSIM_SRC_TRANSFORM_ALGORITHMS_INL_H_
#else
#define DCTSIM_SRC_TRANSFORM_ALGORITHMS_INL_H_
#endif

#include "transform/chen-inl.h"
#include "transform/even_odd-inl.h"
#include "transform/llm-inl.h"
#include "transform/llm_coarse-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

template <class Forward, class Inverse = Forward>
struct Algorithms {};

// These return visit(Algorithms<...>{}). Transform::kReference has no fixed-point algorithm, and
// gets the default one.
template <class Visitor>
auto With8x8Algorithms(Transform transform, const Visitor& visit) {
  if (transform == Transform::kChen) return visit(Algorithms<Chen>{});
  if (transform == Transform::kLlmCoarse) return visit(Algorithms<Llm, LlmCoarse>{});
  return visit(Algorithms<Llm>{});
}

template <int N>
using AlgorithmsOfSize = Algorithms<EvenOdd<N>>;

template <class Visitor>
auto WithAlgorithms(Transform transform, int n, const Visitor& visit) {
  if (n == 4) return visit(AlgorithmsOfSize<4>{});
  if (n == 16) return visit(AlgorithmsOfSize<16>{});
  if (n == 32) return visit(AlgorithmsOfSize<32>{});
  return With8x8Algorithms(transform, visit);
}

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_TRANSFORM_ALGORITHMS_INL_H_
