// The lengths of the entropy codes, in bits. Nothing is ever encoded.

#ifndef DCTSIM_SRC_MEASURE_CODE_LENGTHS_H_
#define DCTSIM_SRC_MEASURE_CODE_LENGTHS_H_

#include <algorithm>
#include <array>
#include <cstdint>
#include <initializer_list>

#include "measure/magnitude.h"

namespace dctsim {

// A value's size is the bit width of its magnitude. Lengths include the bits of the value itself.
struct CodeLengths {
  static constexpr int kMaxAcSize = 10;

  using ByRun = std::array<std::uint8_t, 16>;

  alignas(16) std::array<ByRun, kMaxAcSize> ac = {};  // [size - 1][run % 16]
  alignas(16) ByRun long_runs = {};                   // [run / 16]
  std::array<std::uint8_t, 17> dc = {};               // [size of the difference]
  int end_of_block = 0;
  bool always_ends_block = false;  // JPEG leaves the code out after a nonzero last coefficient.

  constexpr int Dc(int difference) const { return dc[SizeOf(difference)]; }
};

using DcTable = std::array<int, 12>;
using Lists = std::initializer_list<std::initializer_list<int>>;

// Only blocks larger than 8x8 have sizes beyond the table.
constexpr void FillDc(const DcTable& table, CodeLengths& lengths) {
  for (int size = 0; size < std::ssize(lengths.dc); ++size) {
    lengths.dc[size] = static_cast<std::uint8_t>(table[std::min(size, 11)] + size);
  }
}

constexpr CodeLengths::ByRun LongRuns(int bits_for_sixteen) {
  CodeLengths::ByRun bits = {};
  for (int i = 0; i < 16; ++i) bits[i] = static_cast<std::uint8_t>(i * bits_for_sixteen);
  return bits;
}

}  // namespace dctsim

#endif  // DCTSIM_SRC_MEASURE_CODE_LENGTHS_H_
