// Scales and constants shared by the fixed-point transforms.

#ifndef DCTSIM_SRC_TRANSFORM_FIXED_POINT_H_
#define DCTSIM_SRC_TRANSFORM_FIXED_POINT_H_

#include <array>
#include <bit>
#include <cstdint>
#include <numbers>

#include "dctsim/transform.h"

namespace dctsim {

// Fraction bits of the samples that enter the kernel's forward transform, and of the coefficients
// that enter its inverse. With these, every size peaks at +-4096 between its two passes (twice that
// for a residual), which leaves room for two butterflies in 16 bits.
constexpr int ScaleBits(int n) { return 7 - std::countr_zero(static_cast<unsigned>(n)); }

// cos(pi * numerator / denominator). std::cos is not constexpr, and differs between libraries.
constexpr double CosPi(int numerator, int denominator) {
  int turn = numerator % (2 * denominator);
  if (turn > denominator) turn = 2 * denominator - turn;
  const double x = std::numbers::pi * turn / denominator;
  double term = 1;
  double sum = 1;
  for (int i = 2; i < 40; i += 2) {
    term *= -x * x / (i * (i - 1));
    sum += term;
  }
  return sum;
}

// The integer nearest to value * 2^bits.
constexpr int ToFixed(double value, int bits) {
  return static_cast<int>(value * (1 << bits) + (value < 0 ? -0.5 : 0.5));
}

template <class T, int N>
using Square = std::array<std::array<T, N>, N>;  // [row][column]

// One pass of a transform in integers, [frequency][sample]: sqrt(N) times the orthonormal basis, so
// that the DC row is exact, with kBasisBits fraction bits.
template <int N>
using Basis = Square<int, N>;
inline constexpr int kBasisBits = 14;

}  // namespace dctsim

#endif  // DCTSIM_SRC_TRANSFORM_FIXED_POINT_H_
