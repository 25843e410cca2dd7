// Codes a macroblock of a P-picture: skipped, with a vector, or intra.

#ifndef DCTSIM_SRC_CODEC_H264_ENCODER_INTER_H_
#define DCTSIM_SRC_CODEC_H264_ENCODER_INTER_H_

#include "codec/h264/encoder/intra.h"
#include "codec/h264/encoder/rest.h"
#include "motion/frame_store.h"

namespace dctsim::h264 {

struct InterPicture {
  StoredPicture reference;
  Weight weight;
  MotionVector common_vector;
  // As in PicturePlan.
  bool smooth;
  int starved_bit_weight;
  IntraCoder code_intra;
  IntraCoder code_whole_intra;
};

// Vectors of the picture before, from this place and from one that is yet to be coded.
using EarlierVectors = std::array<MotionVector, 2>;

using InterCoder = void (*)(const InterPicture& picture, Site& site, const EarlierVectors& earlier,
                            Rest& rest, Macroblock& macroblock);

InterCoder ChooseInterCoder(Target target);

}  // namespace dctsim::h264

#endif  // DCTSIM_SRC_CODEC_H264_ENCODER_INTER_H_
