// The weight that predicts a fade, and how it is found.

#ifndef DCTSIM_SRC_MOTION_WEIGHT_H_
#define DCTSIM_SRC_MOTION_WEIGHT_H_

#include <algorithm>
#include <cstdint>
#include <span>

namespace dctsim {

// Explicit weighted prediction: a sample times the scale, rounded, plus the offset.
struct Weight {
  static constexpr int kUnit = 64;

  int scale = kUnit;
  int offset = 0;

  bool operator==(const Weight&) const = default;

  constexpr std::uint8_t Apply(std::uint8_t sample) const {
    return static_cast<std::uint8_t>(
        std::clamp((sample * scale + kUnit / 2) / kUnit + offset, 0, 255));
  }

  // A fade takes as much from the colour as from the contrast.
  constexpr Weight ForChroma() const { return {scale, 128 - 128 * scale / kUnit}; }
};

// Near enough for a search.
constexpr Weight InverseOf(Weight weight) {
  return {(Weight::kUnit * Weight::kUnit + weight.scale / 2) / weight.scale,
          -weight.offset * Weight::kUnit / weight.scale};
}

// The means of a block and of its match in the reference, in 16ths.
struct MeanPair {
  int source = 0;
  int reference = 0;
};

// No weight, unless one clearly fits better.
Weight FitWeight(std::span<const MeanPair> pairs);

}  // namespace dctsim

#endif  // DCTSIM_SRC_MOTION_WEIGHT_H_
