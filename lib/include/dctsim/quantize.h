// Quantization of orthonormal DCT coefficients. Bad arguments throw std::invalid_argument.

#ifndef DCTSIM_QUANTIZE_H_
#define DCTSIM_QUANTIZE_H_

#include <vector>

#include "dctsim/export.h"
#include "dctsim/settings.h"

namespace dctsim {

// With m = |coefficient| / step; level and value take the coefficient's sign.
enum class Rule {
  kNearest,        // level = floor(m + 1/2); value = level * step.
  kThreshold,      // If m < 1, zero. Otherwise the coefficient itself, whose rounding is the level.
  kMpeg2Intra,     // level = floor(m + 3/8); value = floor(level * step).
  kMpeg2NonIntra,  // level = floor(m); value = floor((level + 1/2) * step), or zero at level 0.
  // As the last, less one where the step is a multiple of 4. The second has level = floor(m - 1/4).
  kH263Intra,
  kH263NonIntra,
};

struct Quantized {
  int level = 0;     // What an encoder would send.
  double value = 0;  // What a decoder would make of it.
};

// The step must be positive; an infinite one drops the coefficient. The MPEG-2 rules saturate the
// value to -2048..2047.
DCTSIM_EXPORT Quantized Quantize(Rule rule, double coefficient, double step);

enum class Component { kLuma, kChroma };

// The steps that `settings` give a block, row-major; in the MPEG modes, an intra block. A
// coefficient that Settings::coefficients drops has an infinite step. kH264, kHevc and kWebp have
// no such table, so for them it throws.
DCTSIM_EXPORT std::vector<double> Steps(const Settings& settings, Component component);

// The row-major index of each coefficient of an n x n block (1 to 32), in JPEG's zigzag order.
DCTSIM_EXPORT std::vector<int> ZigzagOrder(int n);

}  // namespace dctsim

#endif  // DCTSIM_QUANTIZE_H_
