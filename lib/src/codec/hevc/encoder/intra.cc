#include "codec/hevc/encoder/intra.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace dctsim::hevc {
namespace {

// By the logarithm of the side, less 3. A block with no more levels than this is not split...
constexpr std::array<int, 3> kFewIntraLevels = {4, 3, 3};
// ...unless it is left with this much error for each sample, in squared steps.
constexpr double kLargeError = 0.05;
// A block whose gradients have more energy than this, for each sample and in squared steps, is
// split untried.
constexpr std::array<double, 3> kHopeless = {1e9, 12, 1.5};

// For a unit's flags, its chroma mode and its QP.
constexpr double kIntraUnitBits = 3;

// The mode that runs along the grain.
int ModeAlong(const Grain& grain) {
  const double lead = std::abs(grain.across - grain.down);
  const double twice_mixed = 2.0 * grain.mixed;
  const double angle =
      32 * std::abs(twice_mixed) / (lead + std::sqrt(lead * lead + twice_mixed * twice_mixed) + 1);
  int turn = 0;
  while (turn < 8 && 2 * angle > kAngles[turn] + kAngles[turn + 1]) ++turn;
  if (grain.mixed < 0) turn = -turn;
  return grain.across >= grain.down ? kVertical + turn : kHorizontal - turn;
}

}  // namespace

struct IntraChooser::Choice {
  std::array<Samples, 2> predictions;
  int best = 0;  // Of those.
  int mode = kPlanar;
  double cost = kAnyCost;
  Trial trial;

  const std::uint8_t* prediction() const { return predictions[best].data(); }
};

Grain IntraChooser::GrainOf(Block block) {
  Grain sum;
  for (int y = block.corner.y & ~7; y < block.corner.y + block.size; y += kCellSize) {
    for (int x = block.corner.x & ~7; x < block.corner.x + block.size; x += kCellSize) {
      std::optional<Grain>& grain = grains_[y / 2 + x / kCellSize];
      if (!grain) grain = site_.analysis.grain(site_.source.planes[0].at({x, y}));
      sum += *grain;
    }
  }
  return sum;
}

void IntraChooser::Choose(Block block, int hint, Choice& choice) {
  const Routines& routines = site_.tree.canvas().routines;
  Border border;
  Border smoothed;
  site_.tree.GatherBorder(block, border);
  if (block.size > 4) routines.smooth(border, block.size, smoothed);
  const std::array<int, 3> probable = site_.tree.ProbableModes(block);

  std::uint64_t tried = 0;
  int least_error = 0;
  double least_cost = kAnyCost;
  const auto try_mode = [&](int mode) {
    if ((std::exchange(tried, tried | std::uint64_t{1} << mode) >> mode & 1) != 0) return false;
    std::uint8_t* const prediction = choice.predictions[1 - choice.best].data();
    routines.predict_intra(border, smoothed, block, mode, prediction);
    const int error = site_.ErrorOf(block, prediction);
    const double cost = error + site_.Worth(mode == probable[0]                          ? 2
                                            : mode == probable[1] || mode == probable[2] ? 3
                                                                                         : 6);
    if (cost >= least_cost) return false;
    least_cost = cost;
    least_error = error;
    choice.best = 1 - choice.best;
    choice.mode = mode;
    return true;
  };
  try_mode(probable[0]);
  // No other mode could repay its bits.
  if (least_error > site_.Worth(2)) {
    for (const int mode : {kPlanar, hint, ModeAlong(GrainOf(block))}) try_mode(mode);
    if (choice.mode <= kDc) try_mode(kDc);
    if (block.size <= kCellSize) try_mode(probable[1]);
  }
  for (const int side : {1, -1}) {
    for (int steps = 0; steps < 3 && least_error > site_.Worth(8) && choice.mode > kDc &&
                        choice.mode + side > kDc && choice.mode + side < kIntraModes &&
                        try_mode(choice.mode + side);) {
      ++steps;
    }
  }
  site_.Try(block, choice.prediction(), least_error, true, choice.trial);
  choice.cost = choice.trial.cost + (least_cost - least_error);
}

double IntraChooser::CodeQuarters(Block block, double limit, int hint) {
  double cost = 0;
  if (block.size > kCellSize) {
    for (int i = 0; i < 4 && cost < limit; ++i) cost += Code(block.Quarter(i), limit - cost, hint);
    return cost;
  }
  Unit unit = {.block = block, .quartered = true};
  cost = site_.Worth(kIntraUnitBits + 3);
  for (int i = 0; i < 4 && cost < limit; ++i) {
    Choice choice;
    Choose(block.Quarter(i), hint, choice);
    cost += choice.cost;
    unit.modes[i] = static_cast<std::uint8_t>(choice.mode);
    unit.luma[i] = site_.Adopt(block.Quarter(i), choice.prediction(), choice.trial);
    site_.tree.Place(unit);
  }
  return cost;
}

double IntraChooser::Code(Block block, double limit, int hint) {
  if (!site_.tree.Touches(block)) return 0;
  if (!site_.tree.Holds(block)) return CodeQuarters(block, limit, hint);
  const int level = Log2Of(block.size) - 3;
  const double unit_error = site_.squared_step * block.size * block.size;
  const bool may_split = block.size > site_.care.smallest;
  if (const Grain grain = GrainOf(block);
      may_split && grain.across + grain.down > kHopeless[level] * unit_error) {
    return CodeQuarters(block, limit, hint);
  }

  Choice whole;
  Choose(block, hint, whole);
  const double cost = whole.cost + site_.Worth(kIntraUnitBits);
  if (may_split && cost < 1.5 * limit &&
      (whole.trial.count > kFewIntraLevels[level] ||
       whole.trial.error > kLargeError * unit_error)) {
    const double bar = std::min(cost, limit);
    if (const double split = CodeQuarters(block, bar, whole.mode); split < bar) return split;
  }
  if (cost >= limit) return cost;
  site_.tree.Place({.block = block,
                    .modes = {static_cast<std::uint8_t>(whole.mode)},
                    .luma = {site_.Adopt(block, whole.prediction(), whole.trial)}});
  return cost;
}

}  // namespace dctsim::hevc
