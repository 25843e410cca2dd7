#include "quantize/steps.h"

#include <algorithm>
#include <limits>

#include "dctsim/transform.h"
#include "quantize/zigzag.h"

namespace dctsim {

const Table& BaseTable(const Settings& settings, Component component, const Table& standard) {
  const std::optional<Table>& custom =
      component == Component::kLuma ? settings.luma_table : settings.chroma_table;
  return custom ? *custom : standard;
}

StepTable SpreadSteps(const Table& table, int n, int coefficients) {
  StepTable steps = {};
  if (n == 8 && coefficients == 0) {
    std::ranges::copy(table, steps.begin());
    return steps;
  }
  WalkZigzag(n, [&](int position, int index) {
    // Frequency k of n points is frequency 8k / n of eight.
    const int step = table[index / n * 8 / n * 8 + index % n * 8 / n];
    const bool kept = coefficients == 0 || position < coefficients;
    steps[index] = static_cast<std::uint16_t>(kept ? step : kDropped);
  });
  return steps;
}

double RealStep(int step) {
  if (step == kDropped) return std::numeric_limits<double>::infinity();
  return static_cast<double>(step) / (1 << kFractionBits);
}

std::vector<double> RealSteps(const StepTable& steps, int n) {
  std::vector<double> real(static_cast<std::size_t>(n) * n);
  std::transform(steps.begin(), steps.begin() + std::ssize(real), real.begin(), RealStep);
  return real;
}

}  // namespace dctsim
