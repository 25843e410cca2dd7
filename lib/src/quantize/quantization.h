// The steps of one component, and the form in which the kernel's quantizers use them.

#ifndef DCTSIM_SRC_QUANTIZE_QUANTIZATION_H_
#define DCTSIM_SRC_QUANTIZE_QUANTIZATION_H_

#include <limits>

#include "quantize/steps.h"
#include "simd/pairs.h"
#include "transform/column_bound.h"

namespace dctsim {

// The constants with which a rule divides by a step, for one coefficient or for one slot. Each
// rule says what it keeps in them.
template <class T>
struct Divider {
  T bias;
  T reciprocal;
  T shift;
  T step;
};

// It has no initializers: most blocks fill a sixteenth of it, and a small image has no time to
// clear the rest.
struct StepSet {
  StepTable steps;
  std::array<Divider<Pair>, kMaxCoefficients / 2> dividers;  // For each slot.
  ColumnLimits zero_limits;                                  // Only for 8x8 blocks.
};

struct Quantization {
  StepSet intra;
  StepSet non_intra;  // For P-frames.
};

struct Division : Divider<int> {
  int dead_zone =
      std::numeric_limits<std::int16_t>::max();  // The largest magnitude that becomes zero.
};

// How a rule derives its constants. `index` is the coefficient's, row-major.
using MakeDivider = Division (*)(int step, int index, BlockKind kind);

void FillStepSet(const StepTable& steps, int n, BlockKind kind, MakeDivider make_divider,
                 StepSet& set);

// How the blocks of a tile are coded. Those in neither set are predicted, with a residual.
struct Codings {
  LaneSet intra = kAllLanes;
  LaneSet skipped = 0;  // Predicted, with no residual.
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_QUANTIZE_QUANTIZATION_H_
