#include "quantize/quantization.h"

#include "transform/slots.h"

namespace dctsim {

void FillStepSet(const StepTable& steps, int n, BlockKind kind, MakeDivider make_divider,
                 StepSet& set) {
  const auto pair = [](int low, int high) {
    return Pair{static_cast<std::int16_t>(low), static_cast<std::int16_t>(high)};
  };
  set.steps = steps;
  for (int slot = 0; slot < n * n / 2; ++slot) {
    const IndexPair index = CoefficientsIn(n, slot);
    const Divider<int> low = make_divider(steps[index.low], index.low, kind);
    const Divider<int> high = make_divider(steps[index.high], index.high, kind);
    set.dividers[slot] = {pair(low.bias, high.bias), pair(low.reciprocal, high.reciprocal),
                          pair(low.shift, high.shift), pair(low.step, high.step)};
  }
}

}  // namespace dctsim
