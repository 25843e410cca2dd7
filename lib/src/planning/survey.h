// A look at a sample of a picture's macroblocks before any is coded. It finds what no macroblock
// can by itself: a fast pan, a fade, and how much of the picture before lives on in this one.

#ifndef DCTSIM_SRC_PLANNING_SURVEY_H_
#define DCTSIM_SRC_PLANNING_SURVEY_H_

#include <functional>

#include "frame/picture.h"
#include "motion/vector.h"
#include "motion/weight.h"
#include "simd/target.h"

namespace dctsim {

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
using Probe = std::array<std::uint8_t, std::size_t{kMacroblockSize} * kMacroblockSize>;
using ProbedLuma = std::array<Probe, kMaxProbes>;

// In quarter samples: the vector that a macroblock had in the picture before.
using VectorBefore = std::function<MotionVector(Point index)>;

// `reference` is the luma, or null for an I-picture, of which nothing is found. `probed`
// comes from the picture before, and is renewed.
Survey SurveyPicture(Target target, const Picture& picture, const PlaneView* reference,
                     const VectorBefore& vector_before, ProbedLuma& probed);

}  // namespace dctsim

#endif  // DCTSIM_SRC_PLANNING_SURVEY_H_
