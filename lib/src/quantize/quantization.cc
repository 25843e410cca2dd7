#include "quantize/quantization.h"

#include <algorithm>
#include <span>

#include "transform/slots.h"

namespace dctsim {

void FillStepSet(const StepTable& steps, int n, BlockKind kind, MakeDivider make_divider,
                 StepSet& set) {
  const auto pair = [](int low, int high) {
    return Pair{static_cast<std::int16_t>(low), static_cast<std::int16_t>(high)};
  };
  std::copy_n(steps.begin(), n * n, set.steps.begin());
  auto& energies = set.zero_limits.energies;
  energies.fill(INT32_MAX);
  for (int u = 0; u < n; ++u) {
    int dead_zone = Division{}.dead_zone;
    for (int i = 0; i < n / 2; ++i) {
      const IndexPair index = CoefficientsIn(n, u, i);
      const Division low = make_divider(steps[index.low], index.low, kind);
      const Division high = make_divider(steps[index.high], index.high, kind);
      set.dividers[u * n / 2 + i] = {pair(low.bias, high.bias),
                                     pair(low.reciprocal, high.reciprocal),
                                     pair(low.shift, high.shift), pair(low.step, high.step)};
      dead_zone = std::min({dead_zone, low.dead_zone, high.dead_zone});
    }
    if (n == 8) energies[u] = EnergyLimit(dead_zone);
  }
  set.zero_limits.unevenness = UnevennessLimit(std::ranges::min(std::span(energies).subspan<1>()));
}

}  // namespace dctsim
