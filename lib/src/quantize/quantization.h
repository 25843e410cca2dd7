// The steps of one component, and the form in which the kernel's quantizers use them.

#ifndef DCTSIM_SRC_QUANTIZE_QUANTIZATION_H_
#define DCTSIM_SRC_QUANTIZE_QUANTIZATION_H_

#include "quantize/steps.h"
#include "tile.h"

namespace dctsim {

// The constants with which a rule divides by a step, for one coefficient or for one slot. Each
// rule says what it keeps in them.
template <class T>
struct Divider {
  T bias = {};
  T reciprocal = {};
  T shift = {};
  T step = {};
};

struct StepSet {
  StepTable steps = {};
  std::array<Divider<Pair>, kMaxCoefficients / 2> dividers = {};  // For each slot.
};

struct Quantization {
  StepSet intra;
  StepSet non_intra;  // For P-frames.
};

// How a rule derives its constants. `index` is the coefficient's, row-major.
using MakeDivider = Divider<int> (*)(int step, int index, BlockKind kind);

inline void FillStepSet(const Settings& settings, Component component, BlockKind kind,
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

}  // namespace dctsim

#endif  // DCTSIM_SRC_QUANTIZE_QUANTIZATION_H_
