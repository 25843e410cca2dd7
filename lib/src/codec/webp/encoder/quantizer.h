// The constants that quantize one segment, and the worth of a bit in it.

#ifndef DCTSIM_SRC_CODEC_WEBP_ENCODER_QUANTIZER_H_
#define DCTSIM_SRC_CODEC_WEBP_ENCODER_QUANTIZER_H_

#include "codec/webp/standard/steps.h"

namespace dctsim::webp {

// libwebp rounds up from these many 256ths of a step below a level.
inline constexpr Steps kLumaRounding = {96, 110};
inline constexpr Steps kSecondRounding = {96, 108};
inline constexpr Steps kChromaRounding = {110, 115};

struct BlockQuantizer {
  // Of four blocks side by side.
  struct alignas(32) Row : std::array<std::int16_t, 16> {};

  // level = (magnitude + bias) * factor >> 19, of coefficients at 16 times their scale.
  std::array<Row, 4> bias;
  std::array<Row, 4> factor;
  std::array<Row, 4> step;
};

struct Quantizer {
  Quantizer(const FrameHeader& header, int segment);

  SegmentSteps steps;
  BlockQuantizer whole;
  BlockQuantizer subblock;
  BlockQuantizer second;  // Only to count bits: the levels themselves can pass its range.
  BlockQuantizer chroma;
  // The squared error that a bit is worth, in 64ths: between the modes of a subblock, and between a
  // macroblock whole and split.
  int subblock_worth;
  int split_worth;
  int mode_weight;  // The sum of absolute differences that a bit is worth, in 16ths.
};

}  // namespace dctsim::webp

#endif  // DCTSIM_SRC_CODEC_WEBP_ENCODER_QUANTIZER_H_
