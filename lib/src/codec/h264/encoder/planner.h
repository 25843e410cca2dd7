// Chooses each picture's tools.

#ifndef DCTSIM_SRC_CODEC_H264_ENCODER_PLANNER_H_
#define DCTSIM_SRC_CODEC_H264_ENCODER_PLANNER_H_

#include "codec/h264/encoder/site.h"
#include "codec/video_task.h"

namespace dctsim::h264 {

// How a picture is to be coded.
struct PicturePlan {
  PictureHeader header;
  int qp = 0;          // In kQpUnit, before adaptation.
  int adaptation = 0;  // Its strength, in kQpUnit.
  Care care = Care::kEager;
  Scrutiny scrutiny = Scrutiny::kQuick;
  bool may_drift = false;           // As in Site.
  bool smooth = false;              // Whether vectors that soften the prediction are favoured.
  int starved_bit_weight = 0;       // Past kMaxQp, the error that a bit of a vector is worth.
  int spared_mode_bits = 0;         // For Totals::spared, of each macroblock that has block modes.
  MotionVector common_vector = {};  // One to try for every macroblock.
};

PicturePlan PlanFor(const VideoTask& task);

}  // namespace dctsim::h264

#endif  // DCTSIM_SRC_CODEC_H264_ENCODER_PLANNER_H_
