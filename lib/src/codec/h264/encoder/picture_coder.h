// Codes one picture, a row of macroblocks at a time.

#ifndef DCTSIM_SRC_CODEC_H264_ENCODER_PICTURE_CODER_H_
#define DCTSIM_SRC_CODEC_H264_ENCODER_PICTURE_CODER_H_

#include "codec/h264/encoder/planner.h"
#include "codec/h264/encoder/rest.h"
#include "codec/h264/standard/bits.h"

namespace dctsim::h264 {

struct PictureCoder : VideoTask {
  PicturePlan plan;
  Record* records;  // They come with the vectors of the picture before.
  Rest* rests;
  Witness* witness;  // May be null.

  Totals Code() const;
};

}  // namespace dctsim::h264

#endif  // DCTSIM_SRC_CODEC_H264_ENCODER_PICTURE_CODER_H_
