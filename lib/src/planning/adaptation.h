// Adaptive quantization: a finer step where the picture is flat and errors show, and a coarser one
// where it is busy.

#ifndef DCTSIM_SRC_PLANNING_ADAPTATION_H_
#define DCTSIM_SRC_PLANNING_ADAPTATION_H_

#include "planning/octaves.h"
#include "quantize/qp.h"

namespace dctsim {

// x264's rule. A macroblock's energy is the sum of the squared deviations of its planes, each from
// its own mean. `strength` is the QPs for each doubling of that, and is in kQpUnit like the result.
constexpr int AdaptiveOffset(int log_energy, int strength) {
  constexpr int kNeutral = 3693;  // 14.427
  return (log_energy - kNeutral) * strength >> kQpFractionBits;
}

// x265's rule, in QPs. It also has a term for how far a macroblock is from the picture's mean,
// which averages out.
inline double AutoVarianceOffset(int energy) { return (Power(energy + 1.0, 0.2) - 11) / 2; }

}  // namespace dctsim

#endif  // DCTSIM_SRC_PLANNING_ADAPTATION_H_
