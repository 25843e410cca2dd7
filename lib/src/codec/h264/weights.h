// Finds the weight that predicts a fade.

#ifndef DCTSIM_SRC_CODEC_H264_WEIGHTS_H_
#define DCTSIM_SRC_CODEC_H264_WEIGHTS_H_

#include <span>

#include "codec/h264/macroblock.h"

namespace dctsim::h264 {

// The means of a block and of its match in the reference, in 16ths.
struct MeanPair {
  int source = 0;
  int reference = 0;
};

// No weight, unless one clearly fits better.
Weight FitWeight(std::span<const MeanPair> pairs);

}  // namespace dctsim::h264

#endif  // DCTSIM_SRC_CODEC_H264_WEIGHTS_H_
