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
  int dc_rounding;       // In 64ths of a step, for the second transforms.
  // In 16ths of an orthonormal coefficient.
  int step;
  int cut;         // What the last few QPs take off each magnitude. `small` and `large` have it.
  int bar;         // The step, as far as it says how large an error must be to get a level.
  int tolerance;   // The step, as far as it says what error is not worth a search.
  int bit_weight;  // The sum of absolute differences that one bit is worth.

  template <int N>
  const BlockQuantizer& of_size() const {
    return N == 4 ? small : large;
  }

  // A sum of absolute differences of that many half steps.
  int HalfSteps(int count) const { return count * bar >> 5; }
  // One that leaves no level to the DC of an n x n area, with a 16th of a step to spare.
  int TooSmallForDc(int n) const { return n * step * (60 - dc_rounding) >> 10; }
  int Tolerated(int half_steps) const { return half_steps * tolerance >> 5; }
};

// How readily a coefficient is rounded up.
enum class Rounding { kIntra, kInter, kCarefulIntra, kCarefulInter, kNearest };

extern const std::array<std::array<Quantizer, kLastQp + 1>, 5> kQuantizers;

inline const Quantizer& QuantizerFor(int qp, Rounding rounding) {
  return kQuantizers[static_cast<int>(rounding)][qp];
}

}  // namespace dctsim::h264

#endif  // DCTSIM_SRC_CODEC_H264_ENCODER_QUANTIZER_H_
