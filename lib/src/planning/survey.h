// A look at a sample of a picture's macroblocks before any is coded. It finds what no macroblock
// can by itself: a fast pan, a fade, and how much of the picture before lives on in this one.

#ifndef DCTSIM_SRC_PLANNING_SURVEY_H_
#define DCTSIM_SRC_PLANNING_SURVEY_H_

#include <functional>
#include <optional>

#include "frame/picture.h"
#include "motion/vector.h"
#include "motion/weight.h"
#include "simd/target.h"

namespace dctsim {

// The sample is a lattice of at most this many macroblocks each way.
inline constexpr int kLattice = 8;
inline constexpr int kMaxProbes = kLattice * kLattice;

// What a macroblock would take to code, as the lookahead of real encoders judges it: the magnitudes
// of the Hadamard transform of a residual at half the size. All are of sources, so that the QP does
// not enter.
struct ProbeCosts {
  int intra = 0;
  // Of the macroblock that was here in the picture before: alone, and given this picture.
  int intra_before = 0;
  int inter_before = 0;
  // The latter as a sum of absolute differences at full size, which sees noise too.
  int residue = 0;
  int shift = 0;  // How far its mean is from that of the one here now, in 16ths.
};

struct Survey {
  MotionVector common_vector;
  Weight weight;
  int count = 0;
  std::array<ProbeCosts, kMaxProbes> costs = {};
  std::array<MeanPair, kMaxProbes> means = {};  // Of this source and of the one before.
  std::optional<double> plain_cost;             // The MeanPlainCost, where that is called for.

  // The mean of one of them.
  double Mean(int ProbeCosts::*cost) const {
    int sum = 0;
    for (int i = 0; i < count; ++i) sum += costs[i].*cost;
    return static_cast<double>(sum) / count;
  }
  // The share of the picture before that this one does not explain.
  double Novelty() const {
    return Mean(&ProbeCosts::inter_before) / Mean(&ProbeCosts::intra_before);
  }
};

// The luma of the sample, as it came in.
using Probe = std::array<std::uint8_t, std::size_t{kMacroblockSize} * kMacroblockSize>;
struct ProbedLuma {
  std::array<Probe, kMaxProbes> samples;
  std::array<int, kMaxProbes> intra_costs;
  std::array<int, kMaxProbes> means;
};

// In quarter samples: the vector that a macroblock had in the picture before.
using VectorBefore = std::function<MotionVector(Point index)>;

// `reference` is the luma, or null for an I-picture, of which only the intra costs are found.
// `probed` comes from the picture before, and is renewed. Without `weights`, it finds no fade.
Survey SurveyPicture(Target target, const Picture& picture, const PlaneView* reference,
                     const VectorBefore& vector_before, bool weights, ProbedLuma& probed);

// The macroblocks that x264's lookahead counts. It leaves out those around the edge.
constexpr Rect InteriorOf(Size macroblocks) {
  const int edge = std::min(macroblocks.width, macroblocks.height) > 2 ? 1 : 0;
  return {edge, edge, macroblocks.width - 2 * edge, macroblocks.height - 2 * edge};
}

// Their mean intra cost as a sum of absolute differences, by which x264's fastest presets go.
double MeanPlainCost(Target target, const Picture& picture);

}  // namespace dctsim

#endif  // DCTSIM_SRC_PLANNING_SURVEY_H_
