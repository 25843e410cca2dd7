// From levels back to coefficients, with flat scaling lists (8.5.9 and 8.5.11).

#ifndef DCTSIM_SRC_CODEC_H264_STANDARD_SCALING_H_
#define DCTSIM_SRC_CODEC_H264_STANDARD_SCALING_H_

#include <algorithm>
#include <array>
#include <cstdint>

#include "quantize/qp.h"

namespace dctsim::h264 {

// Table 8-15.
inline constexpr std::array<std::uint8_t, 22> kChromaQpsFrom30 = {
    29, 30, 31, 32, 32, 33, 34, 34, 35, 35, 36, 36, 37, 37, 37, 38, 38, 38, 39, 39, 39, 39};

constexpr int ChromaQp(int luma_qp, int offset) {
  const int index = std::clamp(luma_qp + offset, 0, kMaxQp);
  return index < 30 ? index : kChromaQpsFrom30[index - 30];
}

// 8.5.9, by QP % 6: for frequencies that are both even, both odd, and mixed.
inline constexpr std::array<std::array<int, 3>, 6> kSmallScales = {
    {{10, 16, 13}, {11, 18, 14}, {13, 20, 16}, {14, 23, 18}, {16, 25, 20}, {18, 29, 23}}};

// The same for 8x8 blocks.
inline constexpr std::array<std::array<int, 6>, 6> kLargeScales = {{{20, 18, 32, 19, 25, 24},
                                                                    {22, 19, 35, 21, 28, 26},
                                                                    {26, 23, 42, 24, 33, 31},
                                                                    {28, 25, 45, 26, 35, 33},
                                                                    {32, 28, 51, 30, 40, 38},
                                                                    {36, 32, 58, 34, 46, 43}}};

// In quarters.
constexpr int ScaleOf(int n, int qp, int u, int v) {
  if (n == 4) return 4 * kSmallScales[qp % 6][u % 2 == v % 2 ? u % 2 : 2] << qp / 6;
  constexpr std::array<std::array<int, 4>, 4> kColumns = {
      {{0, 3, 4, 3}, {3, 1, 5, 1}, {4, 5, 2, 5}, {3, 1, 5, 1}}};
  return kLargeScales[qp % 6][kColumns[u % 4][v % 4]] << qp / 6;
}

// A constant for each frequency of a block. They repeat every four rows, and a row has eight lanes.
using FrequencyRows = std::array<std::array<std::int16_t, 8>, 4>;

// value = level * whole + (level * fraction + 2^14 >> 15).
struct BlockScales {
  alignas(16) FrequencyRows whole;
  alignas(16) FrequencyRows fraction;
  bool has_fractions;  // Only 8x8 blocks below QP 12 do.
};

constexpr BlockScales ScalesOf(int n, int qp) {
  BlockScales scales = {};
  for (int u = 0; u < 4; ++u) {
    for (int v = 0; v < 8; ++v) {
      const int scale = ScaleOf(n, qp, u, v);
      scales.whole[u][v] = static_cast<std::int16_t>(scale / 4);
      scales.fraction[u][v] = static_cast<std::int16_t>(scale % 4 << 13);
      scales.has_fractions |= scale % 4 != 0;
    }
  }
  return scales;
}

// The second transform, of the four DC coefficients of a plane of chroma. It is its own inverse.
constexpr std::array<int, 4> ChromaHadamard(const std::array<int, 4>& values) {
  const auto [a, b, c, d] = values;
  return {a + b + c + d, a - b + c - d, a + b - c - d, a - b - c + d};
}

// 8.5.11. `step` is the whole scale of a 4x4 block's DC.
constexpr void ScaleChromaDc(int step, std::array<int, 4>& values) {
  values = ChromaHadamard(values);
  for (int& value : values) value = value * step >> 1;
}

}  // namespace dctsim::h264

#endif  // DCTSIM_SRC_CODEC_H264_STANDARD_SCALING_H_
