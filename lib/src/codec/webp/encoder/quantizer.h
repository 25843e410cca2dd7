// The constants that quantize one segment, and the worth of a bit in it.

#ifndef DCTSIM_SRC_CODEC_WEBP_ENCODER_QUANTIZER_H_
#define DCTSIM_SRC_CODEC_WEBP_ENCODER_QUANTIZER_H_

#include "codec/webp/encoder/dithering.h"

namespace dctsim::webp {

struct BlockQuantizer {
  // level = (magnitude + bias) * factor >> 19, of coefficients at 16 times their scale.
  BlockRows bias;
  BlockRows factor;
  BlockRows step;
};

struct Quantizer {
  Quantizer(const FrameHeader& header, int segment, bool dithers);

  SegmentSteps steps;
  Dithering dithering;
  Criteria criteria;  // Of the thorough coder. The rest is the quick one's.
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
