// JPEG's zigzag order, for any block size.

#ifndef DCTSIM_SRC_QUANTIZE_ZIGZAG_H_
#define DCTSIM_SRC_QUANTIZE_ZIGZAG_H_

#include <algorithm>

namespace dctsim {

// Calls visit(position in the order, row-major index) for each coefficient of an n x n block.
template <class Visitor>
constexpr void WalkZigzag(int n, Visitor visit) {
  int position = 0;
  for (int diagonal = 0; diagonal < 2 * n - 1; ++diagonal) {
    const int first = std::max(0, diagonal - n + 1);
    for (int i = first; i <= diagonal - first; ++i) {
      const int row = diagonal % 2 == 1 ? i : diagonal - i;
      visit(position++, row * n + diagonal - row);
    }
  }
}

}  // namespace dctsim

#endif  // DCTSIM_SRC_QUANTIZE_ZIGZAG_H_
