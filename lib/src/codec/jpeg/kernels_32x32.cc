#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/jpeg/kernels_32x32.cc"
#include <hwy/foreach_target.h>

#include "codec/jpeg/kernels-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::jpeg::HWY_NAMESPACE {
namespace {

Kernel Compose32x32(const Settings& settings) {
  return WithQuantizer(AlgorithmsOfSize<32>{}, settings.mode);
}

}  // namespace
}  // namespace dctsim::jpeg::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dctsim::jpeg {

HWY_EXPORT(Compose32x32);

Kernel Kernel32x32(Target target, const Settings& settings) {
  return target.Select(HWY_DISPATCH_TABLE(Compose32x32))(settings);
}

}  // namespace dctsim::jpeg
#endif
