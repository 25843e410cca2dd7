// The constants that quantize at each QP, beside those that scale back.

#ifndef DCTSIM_SRC_CODEC_H264_ENCODER_QUANTIZER_H_
#define DCTSIM_SRC_CODEC_H264_ENCODER_QUANTIZER_H_

#include <array>
#include <cstdint>

#include "codec/h264/standard/macroblock.h"
#include "codec/h264/standard/scaling.h"

namespace dctsim::h264 {

// For the transforms of one size.
struct BlockQuantizer {
  // level = max(magnitude + bias, 0) * factor >> 16.
  alignas(16) FrequencyRows bias = {};
  alignas(16) FrequencyRows factor = {};
  BlockScales scales;
};

struct Quantizer {
  BlockQuantizer small;  // 4x4.
  BlockQuantizer large;  // 8x8.
  int rounding;          // In 64ths of a step. Past kMaxQp it turns negative.
  int luma_dc_rounding;  // The same, for the DCs of an intra 16x16 macroblock.
  int step;              // In 16ths of an orthonormal coefficient.
  int bar;               // The step by which errors are judged. Past kMaxQp it goes on growing.
  int bit_weight;        // The sum of absolute differences that one bit is worth.
  int inter_bit_weight;  // The same in the choice of a vector. Past kMaxQp it grows less.

  template <int N>
  const BlockQuantizer& of_size() const {
    return N == 4 ? small : large;
  }

  // A sum of absolute differences of that many half steps.
  int HalfSteps(int count) const { return count * bar >> 5; }
  // The same with the step that is sent.
  int SentHalfSteps(int count) const { return count * step >> 5; }
};

// How readily a coefficient is rounded up.
enum class Rounding { kIntra, kInter, kCarefulIntra, kCarefulInter, kNearest };

extern const std::array<std::array<Quantizer, kLastQp + 1>, 5> kQuantizers;

inline const Quantizer& QuantizerFor(int qp, Rounding rounding) {
  return kQuantizers[static_cast<int>(rounding)][qp];
}

// The second transforms, of the DC coefficients of 4x4 blocks. Each takes those coefficients row by
// row, gives the levels, and leaves the scaled values in place of the coefficients. Returns whether
// there is a level.
bool CodeLumaDc(const Quantizer& quantizer, int rounding, std::array<int, 16>& values,
                std::array<std::int16_t, 16>& levels);
bool CodeChromaDc(const Quantizer& quantizer, std::array<int, 4>& values,
                  std::array<std::int16_t, 4>& levels);

}  // namespace dctsim::h264

#endif  // DCTSIM_SRC_CODEC_H264_ENCODER_QUANTIZER_H_
