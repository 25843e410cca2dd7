// What each of x264's presets does, and so what dctsim does in its place.

#ifndef DCTSIM_SRC_CODEC_H264_ENCODER_PRESETS_H_
#define DCTSIM_SRC_CODEC_H264_ENCODER_PRESETS_H_

#include "codec/h264/encoder/site.h"
#include "dctsim/settings.h"
#include "planning/habits.h"

namespace dctsim::h264 {

struct Manner {
  Habits habits;
  Care care;
  int chroma_qp_offset;
  // Below this QP bits count for next to nothing with it, and it rounds to the nearest.
  double meticulous_below = -kLastQp;
};

Manner MannerOf(const Settings& settings);

}  // namespace dctsim::h264

#endif  // DCTSIM_SRC_CODEC_H264_ENCODER_PRESETS_H_
