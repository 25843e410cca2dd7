// Logarithms and powers of two from IEEE 754's basic operations alone. Those of maths libraries
// differ in their last place, and every CPU must make the same choices.

#ifndef DCTSIM_SRC_PLANNING_OCTAVES_H_
#define DCTSIM_SRC_PLANNING_OCTAVES_H_

#include <bit>
#include <cmath>
#include <cstdint>
#include <numbers>

namespace dctsim {

// 2 to a power from -1022 to 1023.
inline double WholeOctaves(int count) {
  return std::bit_cast<double>(static_cast<std::uint64_t>(count + 1023) << 52);
}

// The base 2 logarithm of a positive value, within 0.00002.
inline double Octaves(double value) {
  const int whole = static_cast<int>(std::bit_cast<std::uint64_t>(value) >> 52) - 1022;
  const double mantissa = value * WholeOctaves(-whole);
  const double z = (mantissa - 1) / (mantissa + 1);
  const double square = z * z;
  return whole + 2 / std::numbers::ln2 * z *
                     (1 + square * (1.0 / 3 + square * (1.0 / 5 + square * (1.0 / 7))));
}

// Its inverse, for a result that a double can hold.
inline double FromOctaves(double octaves) {
  const int whole = static_cast<int>(octaves + std::copysign(0.5, octaves));
  const double x = (octaves - whole) * std::numbers::ln2;
  return WholeOctaves(whole) *
         (1 + x * (1 + x * (1.0 / 2 + x * (1.0 / 6 + x * (1.0 / 24 + x * (1.0 / 120))))));
}

inline double Power(double base, double exponent) { return FromOctaves(exponent * Octaves(base)); }

}  // namespace dctsim

#endif  // DCTSIM_SRC_PLANNING_OCTAVES_H_
