// Between the two passes of a forward 8x8 transform, a column's energy, the sum of its squares,
// bounds every coefficient that it will give (Cauchy-Schwarz). A column that must quantize to zero
// needs neither its pass nor the quantizer.

#ifndef DCTSIM_SRC_TRANSFORM_COLUMN_BOUND_H_
#define DCTSIM_SRC_TRANSFORM_COLUMN_BOUND_H_

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>

#include "transform/fixed_point.h"

namespace dctsim {

// How many a forward transform has filled in. The rest stand for zeros. Each count has an inverse
// of its own. Photos seldom need more than five, and three would cost the inverse as much as four.
enum class Columns { kNone = 0, kOne = 1, kTwo = 2, kFour = 4, kFive = 5, kAll = 8 };

struct ColumnLimits {
  std::array<std::int32_t, 8> energies;  // For each column, one below which it quantizes to zero.
  // A block's unevenness is 8 times the sum of the squared deviations of its samples, each from the
  // mean of its row. Below this, all columns but the first do.
  std::int32_t unevenness;
};

constexpr ColumnLimits LeastOf(ColumnLimits a, const ColumnLimits& b) {
  for (int u = 0; u < 8; ++u) a.energies[u] = std::min(a.energies[u], b.energies[u]);
  a.unevenness = std::min(a.unevenness, b.unevenness);
  return a;
}

// A row of a Basis<8> has a squared length of 2^31, but for its rounding, which adds less than this
// share.
inline constexpr int kBasisSlack = 1024;

// A coefficient is such a row times the column over 2^16, rounded. So it stays within the dead zone
// if sqrt(energy / 2) is less than dead_zone + 1/2.
constexpr std::int32_t EnergyLimit(std::int64_t dead_zone) {
  const std::int64_t limit =
      (2 * dead_zone + 1) * (2 * dead_zone + 1) / 2 * kBasisSlack / (kBasisSlack + 1);
  return static_cast<std::int32_t>(std::min<std::int64_t>(limit, INT32_MAX));
}

// Those columns' weights sum to zero, so by the same inequality an unevenness of U gives one an
// energy of 16 U at most, before its values are rounded. The roundings have one of 2 at most, and
// the two together less than 17 U + 36.
constexpr std::int32_t UnevennessLimit(std::int32_t energy_limit) {
  return (energy_limit - 36) / 17;
}

constexpr bool ObeysEnergyLimit(const Basis<8>& basis) {
  return std::ranges::all_of(basis, [&](const std::array<int, 8>& row) {
    std::int64_t length = 0;
    for (const std::int64_t weight : row) length += weight * weight;
    return length * kBasisSlack <= (std::int64_t{1} << 31) * (kBasisSlack + 1) &&
           (row == basis[0] || std::reduce(row.begin(), row.end()) == 0);
  });
}

}  // namespace dctsim

#endif  // DCTSIM_SRC_TRANSFORM_COLUMN_BOUND_H_
