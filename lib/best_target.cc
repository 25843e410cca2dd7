// Prints the name of the best SIMD target that this CPU runs, for -Dsimd=native.

#include <hwy/targets.h>

#include <cstdio>

#include "src/simd/cpu_targets.h"

int main() {
  // Highway gives better targets lower bits.
  const std::int64_t usable = (dctsim::CpuTargets() | HWY_STATIC_TARGET) & HWY_TARGETS;
  std::fputs(hwy::TargetName(usable & -usable), stdout);
}
