#include "codec/mpeg2/kernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/mpeg2/kernels_intra.cc"
#include <hwy/foreach_target.h>

#include "codec/mpeg2/quantizer-inl.h"
#include "kernel/kernel-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::mpeg2::HWY_NAMESPACE {
namespace {

// Gives this file passes of its own. JPEG's would lie wherever the linker has put them, and may
// then push this kernel out of the CPU's cache of decoded instructions, at a cost of a sixth.
template <class Algorithm>
struct Own : Algorithm {};

template <class Forward, class Inverse>
Kernel ComposeOwn(Algorithms<Forward, Inverse> /*unused*/) {
  return Compose<Quantizer<false>>(Algorithms<Own<Forward>, Own<Inverse>>{});
}

Kernel ComposeIntra(Transform transform) {
  return With8x8Algorithms(transform, [](auto algorithms) { return ComposeOwn(algorithms); });
}

}  // namespace
}  // namespace dctsim::mpeg2::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dctsim::mpeg2 {

HWY_EXPORT(ComposeIntra);

Kernel IntraKernel(Target target, Transform transform) {
  return target.Select(HWY_DISPATCH_TABLE(ComposeIntra))(transform);
}

}  // namespace dctsim::mpeg2
#endif
