// The size category of a value, which entropy codes grow with.

#ifndef DCTSIM_SRC_MEASURE_MAGNITUDE_H_
#define DCTSIM_SRC_MEASURE_MAGNITUDE_H_

#include <array>
#include <bit>
#include <cstdint>

namespace dctsim {

// The instruction that every x86 has for this is slow on AMD's.
inline constexpr auto kSmallSizes = [] {
  std::array<std::uint8_t, 512> sizes = {};
  for (int i = 0; i < 512; ++i) {
    sizes[i] = std::bit_width(static_cast<unsigned>(i < 256 ? 256 - i : i - 256));
  }
  return sizes;
}();

// The bits in the magnitude of `value`: 0 for 0, 1 for +-1, 2 for +-2 and +-3, and so on.
constexpr int SizeOf(int value) {
  if (const unsigned index = value + 256U; index < kSmallSizes.size()) [[likely]] {
    return kSmallSizes[index];
  }
  return static_cast<int>(std::bit_width(static_cast<unsigned>(value < 0 ? -value : value)));
}

}  // namespace dctsim

#endif  // DCTSIM_SRC_MEASURE_MAGNITUDE_H_
