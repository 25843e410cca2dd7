// Which samples and coefficients of a block share a pair (see simd/pairs.h).

#ifndef DCTSIM_SRC_TRANSFORM_SLOTS_H_
#define DCTSIM_SRC_TRANSFORM_SLOTS_H_

#include <array>

namespace dctsim {

struct IndexPair {
  int low = 0;
  int high = 0;
};

// The samples in each pair of a row or column: (0,1) (2,3) (5,4) (7,6) (8,9)... for n = 16. Odd
// quarters are swapped so that both butterflies of a DCT join a sample with its mirror image in the
// same half. The pairs for n = 8 also let its odd frequencies share products (see Analysis).
constexpr IndexPair SamplesIn(int n, int pair) {
  if (n == 8) return std::array<IndexPair, 4>{{{0, 2}, {3, 1}, {4, 6}, {7, 5}}}[pair];
  const int swapped = pair / (n < 8 ? 1 : n / 8) % 2;
  return {2 * pair + swapped, 2 * pair + 1 - swapped};
}

// The frequencies in each pair: (0,4) (2,6) (1,3) (5,7) for n = 8, and so on for each further
// eight. Partners share their symmetry, so the inverse can sum them before its butterflies.
constexpr IndexPair FrequenciesIn(int n, int pair) {
  if (n == 2) return {0, 1};
  if (n == 4) return {pair, pair + 2};
  constexpr std::array<IndexPair, 4> kFirstEight = {{{0, 4}, {2, 6}, {1, 3}, {5, 7}}};
  const int base = pair / 4 * 8;
  return {base + kFirstEight[pair % 4].low, base + kFirstEight[pair % 4].high};
}

// Slots hold coefficients column by column. These are the row-major indices of one slot's pair.
constexpr IndexPair CoefficientsIn(int n, int u, int pair) {
  const IndexPair v = FrequenciesIn(n, pair);
  return {v.low * n + u, v.high * n + u};
}
constexpr IndexPair CoefficientsIn(int n, int slot) {
  return CoefficientsIn(n, slot / (n / 2), slot % (n / 2));
}

}  // namespace dctsim

#endif  // DCTSIM_SRC_TRANSFORM_SLOTS_H_
