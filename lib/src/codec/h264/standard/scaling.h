// From levels back to coefficients, with flat scaling lists (8.5.9 and 8.5.11).

#ifndef DCTSIM_SRC_CODEC_H264_STANDARD_SCALING_H_
#define DCTSIM_SRC_CODEC_H264_STANDARD_SCALING_H_

#include <algorithm>
#include <array>
#include <cstdint>

#include "quantize/qp.h"

namespace dctsim::h264 {

inline constexpr int kMaxChromaQpOffset = 12;

// Table 8-15, with its ends repeated as far as an offset can reach.
inline constexpr auto kChromaQps = [] {
  constexpr std::array kFrom30 = {29, 30, 31, 32, 32, 33, 34, 34, 35, 35, 36,
                                  36, 37, 37, 37, 38, 38, 38, 39, 39, 39, 39};
  std::array<std::uint8_t, kMaxQp + 1 + 2 * kMaxChromaQpOffset> qps = {};
  for (int i = 0; i < std::ssize(qps); ++i) {
    const int index = std::clamp(i - kMaxChromaQpOffset, 0, kMaxQp);
    qps[i] = static_cast<std::uint8_t>(index < 30 ? index : kFrom30[index - 30]);
  }
  return qps;
}();

constexpr int ChromaQp(int luma_qp, int offset) {
  return kChromaQps[kMaxChromaQpOffset + offset + luma_qp];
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

}  // namespace dctsim::h264

#endif  // DCTSIM_SRC_CODEC_H264_STANDARD_SCALING_H_
