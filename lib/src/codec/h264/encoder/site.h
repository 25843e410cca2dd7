// The macroblock in hand, as the intra and the inter coder see it.

#ifndef DCTSIM_SRC_CODEC_H264_ENCODER_SITE_H_
#define DCTSIM_SRC_CODEC_H264_ENCODER_SITE_H_

#include "codec/h264/encoder/quantizer.h"
#include "codec/h264/standard/neighbours.h"

namespace dctsim::h264 {

struct Site {
  Samples source;
  Levels levels;
  Samples* output = nullptr;      // The prediction, and then the reconstruction.
  const Samples* left = nullptr;  // The reconstruction before, not yet deblocked.
  Neighbours neighbours;
  Point index;
  int qp = 0;
  int chroma_qp = 0;
};

}  // namespace dctsim::h264

#endif  // DCTSIM_SRC_CODEC_H264_ENCODER_SITE_H_
