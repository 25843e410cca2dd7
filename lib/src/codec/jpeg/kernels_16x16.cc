#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/jpeg/kernels_16x16.cc"
#include <hwy/foreach_target.h>

#include "codec/jpeg/kernels-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::jpeg::HWY_NAMESPACE {
namespace {

Kernel Compose16x16(const Settings& settings) {
  return WithQuantizer(AlgorithmsOfSize<16>{}, settings.mode);
}

}  // namespace
}  // namespace dctsim::jpeg::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dctsim::jpeg {

HWY_EXPORT(Compose16x16);

Kernel Kernel16x16(Target target, const Settings& settings) {
  return target.Select(HWY_DISPATCH_TABLE(Compose16x16))(settings);
}

}  // namespace dctsim::jpeg
#endif
