#include "quantize/quantization.h"

#include <algorithm>

#include "transform/slots.h"

namespace dctsim {

void FillStepSet(const StepTable& steps, int n, BlockKind kind, MakeDivider make_divider,
                 StepSet& set) {
  const auto pair = [](int low, int high) {
    return Pair{static_cast<std::int16_t>(low), static_cast<std::int16_t>(high)};
  };
  set.steps = steps;
  set.zero_limits.fill(INT32_MAX);
  for (int slot = 0; slot < n * n / 2; ++slot) {
    const IndexPair index = CoefficientsIn(n, slot);
    const Division low = make_divider(steps[index.low], index.low, kind);
    const Division high = make_divider(steps[index.high], index.high, kind);
    set.dividers[slot] = {pair(low.bias, high.bias), pair(low.reciprocal, high.reciprocal),
                          pair(low.shift, high.shift), pair(low.step, high.step)};
    if (n != 8) continue;
    std::int32_t& limit = set.zero_limits[index.low % 8];
    limit = std::min(limit, EnergyLimit(std::min(low.dead_zone, high.dead_zone)));
  }
}

}  // namespace dctsim
