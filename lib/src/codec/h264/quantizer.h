// The constants that quantize and scale at each QP, with flat scaling lists (8.5.9).

#ifndef DCTSIM_SRC_CODEC_H264_QUANTIZER_H_
#define DCTSIM_SRC_CODEC_H264_QUANTIZER_H_

#include <algorithm>
#include <array>
#include <cstdint>

#include "codec/h264/macroblock.h"
#include "quantize/steps.h"

namespace dctsim::h264 {

// For the transforms of one size. The constants repeat every four rows, and a row has eight lanes.
struct BlockQuantizer {
  using Rows = std::array<std::array<std::int16_t, 8>, 4>;

  // level = (magnitude + bias) * factor >> 16.
  alignas(16) Rows bias;
  alignas(16) Rows factor;
  // value = level * scale + (level * fraction + 2^14 >> 15).
  alignas(16) Rows scale;
  alignas(16) Rows fraction;
  bool has_fractions;  // Only 8x8 blocks below QP 12 do.
};

struct Quantizer {
  BlockQuantizer small;  // 4x4.
  BlockQuantizer large;  // 8x8.
  int rounding;          // In 64ths of a step.
  int step;              // In 16ths of an orthonormal coefficient.
  int bit_weight;        // The sum of absolute differences that one bit is worth.

  template <int N>
  const BlockQuantizer& of_size() const {
    return N == 4 ? small : large;
  }

  // A sum of absolute differences of that many half steps.
  int HalfSteps(int count) const { return count * step >> 5; }
};

extern const std::array<std::array<Quantizer, kMaxQp + 1>, 2> kQuantizers;

inline const Quantizer& QuantizerFor(int qp, BlockKind kind) {
  return kQuantizers[static_cast<int>(kind)][qp];
}

// Table 8-15.
constexpr int ChromaQp(int luma_qp, int offset) {
  constexpr std::array<std::uint8_t, 22> kFrom30 = {29, 30, 31, 32, 32, 33, 34, 34, 35, 35, 36,
                                                    36, 37, 37, 37, 38, 38, 38, 39, 39, 39, 39};
  const int index = std::clamp(luma_qp + offset, 0, kMaxQp);
  return index < 30 ? index : kFrom30[index - 30];
}

// The second transforms, of the DC coefficients of 4x4 blocks. Each takes those coefficients row by
// row, gives the levels, and leaves the scaled values in place of the coefficients. Returns whether
// there is a level.
bool CodeLumaDc(const Quantizer& quantizer, std::array<int, 16>& values,
                std::array<std::int16_t, 16>& levels);
bool CodeChromaDc(const Quantizer& quantizer, std::array<int, 4>& values,
                  std::array<std::int16_t, 4>& levels);

}  // namespace dctsim::h264

#endif  // DCTSIM_SRC_CODEC_H264_QUANTIZER_H_
