// Chooses how to code a macroblock intra, and codes it.

#ifndef DCTSIM_SRC_CODEC_H264_ENCODER_INTRA_H_
#define DCTSIM_SRC_CODEC_H264_ENCODER_INTRA_H_

#include <limits>

#include "codec/h264/encoder/site.h"
#include "simd/target.h"

namespace dctsim::h264 {

// A cost is a sum of absolute differences plus weighted bits.
inline constexpr int kAnyCost = std::numeric_limits<int>::max() / 16;

// Returns false, having changed nothing, unless the luma costs less than `limit`.
using IntraCoder = bool (*)(Site& site, int limit, Macroblock& macroblock);

IntraCoder ChooseIntraCoder(Target target);

// It has 16x16 prediction alone, and its costs have the HadamardCost in place of that sum.
IntraCoder ChooseWholeIntraCoder(Target target);

}  // namespace dctsim::h264

#endif  // DCTSIM_SRC_CODEC_H264_ENCODER_INTRA_H_
