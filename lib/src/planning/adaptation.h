// Adaptive quantization: a finer step where the picture is flat and errors show, and a coarser one
// where it is busy. The rule and its constants are x264's.

#ifndef DCTSIM_SRC_PLANNING_ADAPTATION_H_
#define DCTSIM_SRC_PLANNING_ADAPTATION_H_

#include "quantize/qp.h"

namespace dctsim {

// `energy` is the sum of the squared deviations of a macroblock's planes, each from its own mean.
// `strength` is the QPs for each doubling of that, and is in kQpUnit like the result.
constexpr int AdaptiveOffset(int energy, int strength) {
  constexpr int kNeutral = 3693;  // 14.427
  return (Log2(energy < 1 ? 1 : energy) - kNeutral) * strength >> kQpFractionBits;
}

}  // namespace dctsim

#endif  // DCTSIM_SRC_PLANNING_ADAPTATION_H_
