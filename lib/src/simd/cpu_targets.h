// The SIMD targets that this CPU can run, as this compiler builds them.

#ifndef DCTSIM_SRC_SIMD_CPU_TARGETS_H_
#define DCTSIM_SRC_SIMD_CPU_TARGETS_H_

#include <hwy/targets.h>

#include <cstdint>

#if defined(DCTSIM_DL_NEEDS_AVX_VNNI) && HWY_ARCH_X86
#include <cpuid.h>
#endif

namespace dctsim {

inline std::int64_t CpuTargets() {
#if defined(DCTSIM_DL_NEEDS_AVX_VNNI) && HWY_ARCH_X86
  unsigned features = 0;
  unsigned unused = 0;
  __get_cpuid_count(7, 1, &features, &unused, &unused, &unused);
  if ((features & bit_AVXVNNI) == 0) return hwy::SupportedTargets() & ~HWY_AVX3_DL;
#endif
  return hwy::SupportedTargets();
}

}  // namespace dctsim

#endif  // DCTSIM_SRC_SIMD_CPU_TARGETS_H_
