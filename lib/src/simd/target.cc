#include "simd/target.h"

#include <hwy/targets.h>
#include <strings.h>

#include <cstdlib>
#include <stdexcept>
#include <string>

#include "simd/cpu_targets.h"

namespace dctsim {
namespace {

// Highway gives better targets lower bits.
std::int64_t AllowedTargets() {
  const char* const limit = std::getenv("DCTSIM_SIMD");  // NOLINT(concurrency-mt-unsafe)
  if (limit == nullptr || *limit == '\0') return HWY_TARGETS;
  std::string names;
  for (std::int64_t rest = HWY_TARGETS; rest != 0; rest &= rest - 1) {
    const char* const name = hwy::TargetName(rest & -rest);
    if (strcasecmp(name, limit) == 0) return rest;
    names += std::string(" ") + name;
  }
  throw std::invalid_argument(std::string("DCTSIM_SIMD is ") + limit + ", but must be one of" +
                              names);
}

}  // namespace

Target Target::Choose() {
  // Highway reports its one-lane target where the portable one will do.
  static const std::int64_t supported = CpuTargets() | HWY_EMU128;
  if ((supported & HWY_TARGETS) == 0) {
    throw std::invalid_argument(std::string("this build needs ") +
                                hwy::TargetName(HWY_STATIC_TARGET) +
                                ", which this CPU lacks; build it again here");
  }
  hwy::ChosenTarget chosen;
  chosen.Update(supported & AllowedTargets());
  return Target(chosen.GetIndex());
}

}  // namespace dctsim
