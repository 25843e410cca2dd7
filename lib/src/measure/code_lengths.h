// The lengths of the entropy codes, in bits. Nothing is ever encoded.

#ifndef DCTSIM_SRC_MEASURE_CODE_LENGTHS_H_
#define DCTSIM_SRC_MEASURE_CODE_LENGTHS_H_

#include <array>
#include <cstdint>

#include "dctsim/quantize.h"
#include "magnitude.h"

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

// Modes without a standard of their own use JPEG's codes.
const CodeLengths& CodeLengthsFor(Mode mode, Component component);

}  // namespace dctsim

#endif  // DCTSIM_SRC_MEASURE_CODE_LENGTHS_H_
