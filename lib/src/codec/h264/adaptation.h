// Adaptive quantization: a finer step where the picture is flat and errors show, and a coarser one
// where it is busy. The rule and its constants are x264's.

#ifndef DCTSIM_SRC_CODEC_H264_ADAPTATION_H_
#define DCTSIM_SRC_CODEC_H264_ADAPTATION_H_

#include <array>
#include <bit>
#include <cstdint>

namespace dctsim::h264 {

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

// `energy` is the sum of the squared deviations of a macroblock's planes, each from its own mean.
constexpr int AdaptiveOffset(int energy) {
  constexpr int kNeutral = 3693;  // 14.427
  constexpr int kStrength = 266;  // 1.04
  return (Log2(energy < 1 ? 1 : energy) - kNeutral) * kStrength >> kQpFractionBits;
}

}  // namespace dctsim::h264

#endif  // DCTSIM_SRC_CODEC_H264_ADAPTATION_H_
