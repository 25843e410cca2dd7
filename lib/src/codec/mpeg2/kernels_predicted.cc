#include "codec/mpeg2/kernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/mpeg2/kernels_predicted.cc"
#include <hwy/foreach_target.h>

#include "codec/mpeg2/quantizer-inl.h"
#include "kernel/kernel-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::mpeg2::HWY_NAMESPACE {
namespace {

Kernel ComposePredicted(Transform transform) {
  return With8x8Algorithms(transform, [](auto algorithms) {
    return Compose<Quantizer<true>, FrameType::kPredicted>(algorithms);
  });
}

}  // namespace
}  // namespace dctsim::mpeg2::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dctsim::mpeg2 {

HWY_EXPORT(ComposePredicted);

Kernel PredictedKernel(Target target, Transform transform) {
  return target.Select(HWY_DISPATCH_TABLE(ComposePredicted))(transform);
}

}  // namespace dctsim::mpeg2
#endif
