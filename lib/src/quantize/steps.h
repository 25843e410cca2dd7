// From settings to the step of each coefficient.

#ifndef DCTSIM_SRC_QUANTIZE_STEPS_H_
#define DCTSIM_SRC_QUANTIZE_STEPS_H_

#include <array>
#include <cstdint>

#include "block.h"
#include "dctsim/quantize.h"

namespace dctsim {

// Row-major steps, in the units of a fixed-point coefficient (kFractionBits).
using StepTable = std::array<std::uint16_t, kMaxCoefficients>;
inline constexpr int kDropped = 0;  // The step of a coefficient that is not kept.

enum class BlockKind { kIntra, kNonIntra };

constexpr Component ComponentOf(int plane) {
  return plane == 0 ? Component::kLuma : Component::kChroma;
}

StepTable MakeSteps(const Settings& settings, Component component, BlockKind kind);

// A step as Quantize takes it.
double RealStep(int step);

}  // namespace dctsim

#endif  // DCTSIM_SRC_QUANTIZE_STEPS_H_
