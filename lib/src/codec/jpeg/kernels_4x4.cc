#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/jpeg/kernels_4x4.cc"
#include <hwy/foreach_target.h>

#include "codec/jpeg/kernels-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::jpeg::HWY_NAMESPACE {
namespace {

Kernel Compose4x4(const Settings& settings) {
  return WithQuantizer(AlgorithmsOfSize<4>{}, settings.mode);
}

}  // namespace
}  // namespace dctsim::jpeg::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dctsim::jpeg {

HWY_EXPORT(Compose4x4);

Kernel Kernel4x4(Target target, const Settings& settings) {
  return target.Select(HWY_DISPATCH_TABLE(Compose4x4))(settings);
}

}  // namespace dctsim::jpeg
#endif
