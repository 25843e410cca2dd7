// A look at a sample of a picture's macroblocks before any is coded. It finds what no macroblock
// can by itself: a fast pan, a fade, and how much of the picture before lives on in this one.

#ifndef DCTSIM_SRC_CODEC_H264_SURVEY_H_
#define DCTSIM_SRC_CODEC_H264_SURVEY_H_

#include "codec/h264/neighbours.h"
#include "frame/picture.h"
#include "simd/target.h"

namespace dctsim::h264 {

struct Survey {
  MotionVector common_vector;
  Weight weight;
  // Sums of absolute differences over the sample, between sources, so that the QP does not enter:
  // from each macroblock's mean, and how much less from its match.
  int deviation = 0;
  int saving = 0;
};

// The sample is a lattice of at most this many macroblocks each way.
inline constexpr int kLattice = 8;
inline constexpr int kMaxProbes = kLattice * kLattice;

// The luma of the sample, as it came in.
using ProbedLuma = std::array<std::array<std::uint8_t, kChromaStart>, kMaxProbes>;

// `reference` is the luma, or null for an I-picture, of which nothing is found. `records` and
// `probed` come from the picture before, and `probed` is renewed.
Survey SurveyPicture(Target target, const Picture& picture, const PlaneView* reference,
                     const Record* records, ProbedLuma& probed);

}  // namespace dctsim::h264

#endif  // DCTSIM_SRC_CODEC_H264_SURVEY_H_
