#include "quantize/quantization.h"

namespace dctsim {
namespace {

void FillStepSet(const Settings& settings, Component component, BlockKind kind,
                 MakeDivider make_divider, StepSet& set) {
  const auto pair = [](int low, int high) {
    return Pair{static_cast<std::int16_t>(low), static_cast<std::int16_t>(high)};
  };
  set.steps = MakeSteps(settings, component, kind);
  const int n = BlockSizeOf(settings);
  for (int slot = 0; slot < n * n / 2; ++slot) {
    const IndexPair index = CoefficientsIn(n, slot);
    const Divider<int> low = make_divider(set.steps[index.low], index.low, kind);
    const Divider<int> high = make_divider(set.steps[index.high], index.high, kind);
    set.dividers[slot] = {pair(low.bias, high.bias), pair(low.reciprocal, high.reciprocal),
                          pair(low.shift, high.shift), pair(low.step, high.step)};
  }
}

}  // namespace

void FillQuantization(const Settings& settings, Component component, MakeDivider make_divider,
                      Quantization& quantization) {
  FillStepSet(settings, component, BlockKind::kIntra, make_divider, quantization.intra);
  if (settings.mode == Mode::kMpeg2) {
    FillStepSet(settings, component, BlockKind::kNonIntra, make_divider, quantization.non_intra);
  }
}

}  // namespace dctsim
