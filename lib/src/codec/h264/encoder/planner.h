// Chooses each picture's QP.

#ifndef DCTSIM_SRC_CODEC_H264_ENCODER_PLANNER_H_
#define DCTSIM_SRC_CODEC_H264_ENCODER_PLANNER_H_

#include "codec/codec.h"
#include "codec/h264/encoder/picture_coder.h"
#include "planning/crf_model.h"

namespace dctsim::h264 {

// Serves the pictures of one parity.
class Planner {
 public:
  PicturePlan Plan(const Settings& settings, const PictureJob& job, const Survey& survey);

 private:
  CrfModel crf_model_;
};

}  // namespace dctsim::h264

#endif  // DCTSIM_SRC_CODEC_H264_ENCODER_PLANNER_H_
