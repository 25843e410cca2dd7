// The quantization parameter of the video standards whose step doubles every six.

#ifndef DCTSIM_SRC_QUANTIZE_QP_H_
#define DCTSIM_SRC_QUANTIZE_QP_H_

#include <bit>
#include <cstdint>

namespace dctsim {

inline constexpr int kMaxQp = 51;
// An encoder that is short of bits counts on to here. The step stays, but ever more levels are
// dropped, and in the end all.
inline constexpr int kLastQp = 69;

// QPs between the whole ones, and logarithms, have this many fraction bits.
inline constexpr int kQpFractionBits = 8;
inline constexpr int kQpUnit = 1 << kQpFractionBits;

// Of a positive value, in integers alone, so that it is the same everywhere. It is within 0.01.
constexpr int Log2(std::uint64_t value) {
  const int whole = static_cast<int>(std::bit_width(value)) - 1;
  const auto fraction = static_cast<int>(value << (63 - whole) >> (63 - kQpFractionBits)) - kQpUnit;
  // The curve lies above its chord by nearly a parabola.
  return whole * kQpUnit + fraction + ((fraction * (kQpUnit - fraction) * 89 + (1 << 15)) >> 16);
}

}  // namespace dctsim

#endif  // DCTSIM_SRC_QUANTIZE_QP_H_
