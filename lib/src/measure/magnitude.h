// The size category of a value, which entropy codes grow with.

#ifndef DCTSIM_SRC_MEASURE_MAGNITUDE_H_
#define DCTSIM_SRC_MEASURE_MAGNITUDE_H_

#include <bit>

namespace dctsim {

// The bits in the magnitude of `value`: 0 for 0, 1 for +-1, 2 for +-2 and +-3, and so on.
constexpr int SizeOf(int value) {
  const auto magnitude = static_cast<unsigned>(value < 0 ? -value : value);
  // With a bit always set, the count needs no branch for zero.
  return 31 - std::countl_zero(2 * magnitude + 1);
}

}  // namespace dctsim

#endif  // DCTSIM_SRC_MEASURE_MAGNITUDE_H_
