// Logarithms and powers of two from IEEE 754's basic operations alone. Those of maths libraries
// differ in their last place, and every CPU must make the same choices.

#ifndef DCTSIM_SRC_PLANNING_OCTAVES_H_
#define DCTSIM_SRC_PLANNING_OCTAVES_H_

#include <cmath>
#include <numbers>

namespace dctsim {

// The base 2 logarithm of a positive value, within 0.00002.
inline double Octaves(double value) {
  int whole = 0;
  const double mantissa = std::frexp(value, &whole);
  const double z = (mantissa - 1) / (mantissa + 1);
  const double square = z * z;
  return whole + 2 / std::numbers::ln2 * z *
                     (1 + square * (1.0 / 3 + square * (1.0 / 5 + square * (1.0 / 7))));
}

// Its inverse.
inline double FromOctaves(double octaves) {
  const double whole = std::round(octaves);
  const double x = (octaves - whole) * std::numbers::ln2;
  return std::ldexp(1 + x * (1 + x * (1.0 / 2 + x * (1.0 / 6 + x * (1.0 / 24 + x * (1.0 / 120))))),
                    static_cast<int>(whole));
}

inline double Power(double base, double exponent) { return FromOctaves(exponent * Octaves(base)); }

}  // namespace dctsim

#endif  // DCTSIM_SRC_PLANNING_OCTAVES_H_
