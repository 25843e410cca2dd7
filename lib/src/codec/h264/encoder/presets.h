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
  // In I-pictures of the coarsest steps. Elsewhere the quick way serves, and unless this is the
  // quick one too, Site::may_drift stands for the rest.
  Scrutiny scrutiny;
  // Past kMaxQp, it weighs a vector's bits as at that QP. This makes up for its wider search.
  double starved_vector_worth = 1;
  // The slower presets find a B-picture's vectors not worth their bits there. This much more for
  // each in a row stands for that.
  double worth_per_b_picture = 0;
  // Below this QP bits count for next to nothing with it, and it rounds to the nearest.
  double meticulous_below = -kLastQp;
};

Manner MannerOf(const Settings& settings);

}  // namespace dctsim::h264

#endif  // DCTSIM_SRC_CODEC_H264_ENCODER_PRESETS_H_
