#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/jpeg/kernels_8x8.cc"
#include <hwy/foreach_target.h>

#include "codec/jpeg/kernels-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::jpeg::HWY_NAMESPACE {
namespace {

Kernel Compose8x8(const Settings& settings) {
  return With8x8Algorithms(settings.transform, [&](auto algorithms) {
    return WithQuantizer(algorithms, settings.mode);
  });
}

}  // namespace
}  // namespace dctsim::jpeg::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dctsim::jpeg {

HWY_EXPORT(Compose8x8);

Kernel Kernel8x8(Target target, const Settings& settings) {
  return target.Select(HWY_DISPATCH_TABLE(Compose8x8))(settings);
}

}  // namespace dctsim::jpeg
#endif
