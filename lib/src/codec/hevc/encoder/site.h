// The tree unit in hand, and how a block's residual is judged. A cost is a squared error plus the
// worth of some bits.

#ifndef DCTSIM_SRC_CODEC_HEVC_ENCODER_SITE_H_
#define DCTSIM_SRC_CODEC_HEVC_ENCODER_SITE_H_

#include "codec/hevc/encoder/analysis.h"
#include "codec/hevc/standard/tree.h"

namespace dctsim::hevc {

inline constexpr double kAnyCost = 1e18;

// How hard the encoder tries.
struct Care {
  int smallest;  // The side of a luma block.
  // In 32nds of a step.
  int intra_rounding;
  int inter_rounding;
  double bit_worth;  // In squared steps.
  // Past the last QP a bit goes on gaining in worth, but by this share less than the QP says.
  double worth_easing;
  // The same for the error up to which a block is skipped untried, at a coarse step.
  double skip_easing;
};

struct Trial {
  Extent extent;  // Empty if no level is worth its bits.
  int count;
  double error;  // What is left.
  double cost;
  alignas(32) std::array<std::int16_t, kTreeSize * kTreeSize / 2> levels;
};

struct Source {
  std::array<Samples, kMaxPlanes> planes;

  const std::uint8_t* at(Block block) const { return planes[block.plane].at(block.place()); }
};

struct Site {
  Tree& tree;
  const Analysis& analysis;
  const Source& source;
  Care care;
  double squared_step;  // Past the last QP, it goes on growing.

  double Worth(double bits) const { return bits * care.bit_worth * squared_step; }
  int ErrorOf(Block block, const std::uint8_t* prediction) const {
    return analysis.squared_error(source.at(block), prediction, block.side());
  }

  // `error` is the prediction's.
  void Try(Block block, const std::uint8_t* prediction, int error, bool intra, Trial& trial) const;
  // Reconstructs the block, and returns its extent.
  Extent Adopt(Block block, const std::uint8_t* prediction, const Trial& trial) const;

  // Once the luma of all units is settled.
  void CodeChroma(Unit& unit) const;
};

}  // namespace dctsim::hevc

#endif  // DCTSIM_SRC_CODEC_HEVC_ENCODER_SITE_H_
