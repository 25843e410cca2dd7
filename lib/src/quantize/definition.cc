// The quantization rules as they are defined, in double precision.

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>

#include "checks/require.h"
#include "dctsim/quantize.h"

namespace dctsim {
namespace {

struct Magnitudes {
  double level = 0;
  double value = 0;
};

Magnitudes QuantizeMagnitude(Rule rule, double magnitude, double step) {
  if (std::isinf(step)) return {};
  switch (rule) {
    case Rule::kNearest: {
      const double level = std::round(magnitude / step);
      return {level, level * step};
    }
    case Rule::kThreshold:
      return magnitude < step ? Magnitudes{} : Magnitudes{std::round(magnitude), magnitude};
    case Rule::kMpeg2Intra: {
      const double level = std::floor(magnitude / step + 0.375);
      return {level, std::floor(level * step)};
    }
    case Rule::kMpeg2NonIntra: {
      const double level = std::floor(magnitude / step);
      return {level, level == 0 ? 0 : std::floor((level + 0.5) * step)};
    }
    case Rule::kH263Intra:
    case Rule::kH263NonIntra: {
      const double level = std::floor(magnitude / step - (rule == Rule::kH263Intra ? 0 : 0.25));
      if (level <= 0) return {};
      return {level, std::floor((level + 0.5) * step) - (std::fmod(step, 4) == 0 ? 1 : 0)};
    }
  }
  return {};
}

}  // namespace

Quantized Quantize(Rule rule, double coefficient, double step) {
  RequireEnumerator("rule", rule, Rule::kH263NonIntra);
  if (!(step > 0)) throw std::invalid_argument("step must be positive");
  if (!std::isfinite(coefficient)) throw std::invalid_argument("coefficient must be finite");
  const Magnitudes magnitudes = QuantizeMagnitude(rule, std::abs(coefficient), step);
  if (magnitudes.level > std::numeric_limits<int>::max()) {
    throw std::invalid_argument("coefficient is too large: its level does not fit an int");
  }
  double value = std::copysign(magnitudes.value, coefficient);
  if (rule == Rule::kMpeg2Intra || rule == Rule::kMpeg2NonIntra) {
    value = std::clamp(value, -2048.0, 2047.0);
  }
  return {static_cast<int>(std::copysign(magnitudes.level, coefficient)), value};
}

}  // namespace dctsim
