// From a table to the step of each coefficient.

#ifndef DCTSIM_SRC_QUANTIZE_STEPS_H_
#define DCTSIM_SRC_QUANTIZE_STEPS_H_

#include <array>
#include <cstdint>
#include <vector>

#include "dctsim/quantize.h"
#include "frame/block.h"

namespace dctsim {

// Row-major steps, in the units of a fixed-point coefficient (kFractionBits).
using StepTable = std::array<std::uint16_t, kMaxCoefficients>;
inline constexpr int kDropped = 0;  // The step of a coefficient that is not kept.

enum class BlockKind { kIntra, kNonIntra };

inline constexpr Table kFlat = [] {
  Table table = {};
  table.fill(16);
  return table;
}();

constexpr Component ComponentOf(int plane) {
  return plane == 0 ? Component::kLuma : Component::kChroma;
}

// The settings' table for the component, or else `standard`.
const Table& BaseTable(const Settings& settings, Component component, const Table& standard);

constexpr bool HasOwnQuality(const Settings& settings, Component component) {
  return component == Component::kChroma && settings.chroma_quality >= 0;
}

// Spreads the steps of an 8x8 block over an n x n one, and drops what Settings::coefficients does.
StepTable SpreadSteps(const Table& table, int n, int coefficients);

// Steps as Quantize takes them.
double RealStep(int step);
std::vector<double> RealSteps(const StepTable& steps, int n);

}  // namespace dctsim

#endif  // DCTSIM_SRC_QUANTIZE_STEPS_H_
