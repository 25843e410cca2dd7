#include "support/targets.h"

#include <cstdlib>

#include "simd/cpu_targets.h"

namespace dctsim::test {

std::vector<std::string> SimdTargets() {
  std::vector<std::string> names;
  static const std::int64_t usable = (CpuTargets() | HWY_STATIC_TARGET) & HWY_TARGETS;
  for (std::int64_t rest = usable; rest != 0; rest &= rest - 1) {
    names.emplace_back(hwy::TargetName(rest & -rest));
  }
  return names;
}

ScopedTarget::ScopedTarget(const std::string& name) { setenv("DCTSIM_SIMD", name.c_str(), 1); }

ScopedTarget::~ScopedTarget() { unsetenv("DCTSIM_SIMD"); }

}  // namespace dctsim::test
