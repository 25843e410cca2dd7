#include "codec/hevc/encoder/inter.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <tuple>
#include <utility>

#include "planning/octaves.h"

namespace dctsim::hevc {
namespace {

// Errors in squared steps, by the logarithm of the side, less 3. Below this a block is skipped
// untried.
constexpr std::array<double, 3> kQuiet = {1.5, 2.5, 5};
// A block with no level is skipped unless one of its cells has this much.
constexpr double kLoudCell = 3;
// Those two save time. Past this QP there is time to spare, and they would lose slow motion and
// fades, so they are eased.
constexpr int kCoarseQp = 41;
// A block with no more levels than this is not split, unless a cell is loud and has none.
constexpr std::array<int, 3> kFewLevels = {0, 3, 4};
// Quarters that would gain this many bits' worth by their own vectors are taken untried.
constexpr double kSureGain = 80;

constexpr double kSkipBits = 1;
constexpr double kUnitBits = 4;
constexpr double kIntraBits = 3;
constexpr int kMostMerges = 3;

int BitsOf(MotionVector vector, MotionVector predicted) {
  return ComponentBits(vector.x - predicted.x) + ComponentBits(vector.y - predicted.y);
}

}  // namespace

InterChooser::InterChooser(const Site& site, MotionVector common_vector,
                           const std::array<int, 4>& energies)
    : site_(site),
      intra_(site),
      common_vector_(common_vector),
      energies_(energies),
      quiet_step_(site.squared_step) {
  if (site.tree.qp > kCoarseQp) {
    quiet_step_ *= FromOctaves(site.care.skip_easing * (kCoarseQp - site.tree.qp) / 3);
  }
  for (int i = 0; i < 4; ++i) {
    const Block macroblock = Block{{}, kTreeSize}.Quarter(i);
    if (site.tree.Touches(macroblock)) earlier_[i] = site.tree.CellAt(macroblock.corner).vector();
  }
}

const InterChooser::Motion& InterChooser::MotionOf(MotionVector vector, Block block) {
  const std::span all =
      std::span(motions_).first(std::min<std::size_t>(motion_count_, motions_.size()));
  const auto found = std::ranges::find(all, vector, &Motion::vector);
  Motion& motion = found != all.end() ? *found : motions_[motion_count_++ % motions_.size()];
  if (found == all.end()) {
    motion.vector = vector;
    motion.known = 0;
  }
  const unsigned wanted = block.size == kTreeSize ? 0xF : 1U << MacroblockOf(block);
  for (unsigned missing = wanted & ~motion.known; missing != 0; missing &= missing - 1) {
    const int i = std::countr_zero(missing);
    const Block macroblock = Block{{}, kTreeSize}.Quarter(i);
    std::uint8_t* const samples = motion.samples.at(macroblock.corner);
    site_.tree.PredictInter(macroblock, vector, samples);
    motion.errors[i] = site_.analysis.cell_errors(site_.source.at(macroblock), samples);
  }
  motion.known |= wanted;
  return motion;
}

bool InterChooser::IsKnown(MotionVector vector, Block block) const {
  return std::ranges::any_of(
      std::span(motions_).first(std::min<std::size_t>(motion_count_, motions_.size())),
      [&](const Motion& motion) {
        return motion.vector == vector && (motion.known >> MacroblockOf(block) & 1) != 0;
      });
}

int InterChooser::ErrorOf(MotionVector vector, Block block) {
  const Motion& motion = MotionOf(vector, block);
  const auto sum = [&](int i) {
    return std::reduce(motion.errors[i].begin(), motion.errors[i].end());
  };
  if (block.size == kTreeSize) return sum(0) + sum(1) + sum(2) + sum(3);
  if (block.size > kCellSize) return sum(MacroblockOf(block));
  return motion.errors[MacroblockOf(block)][(block.corner.y & 8) / 4 + (block.corner.x & 8) / 8];
}

bool InterChooser::IsQuiet(int error, Block block) const {
  return error <= kQuiet[Log2Of(block.size) - 3] * quiet_step_;
}

// Whether no cell is loud.
bool InterChooser::IsEven(const Match& match) {
  const Block block = match.unit.block;
  const Motion& motion = MotionOf(match.unit.vector, block);
  int worst =
      block.size == kCellSize ? match.error : std::ranges::max(motion.errors[MacroblockOf(block)]);
  for (int i = 1; i < 4 && block.size == kTreeSize; ++i) {
    worst = std::max(worst, std::ranges::max(motion.errors[i]));
  }
  return worst < kLoudCell * quiet_step_;
}

InterChooser::Match InterChooser::BestMerge(Block block) {
  const std::array<MotionVector, kMerges> vectors = site_.tree.MergeCandidates(block);
  Match best;
  for (int i = 0, tried = 0; i < kMerges && tried < kMostMerges; ++i) {
    // A cell alone is not worth a macroblock's prediction.
    if (std::find(vectors.begin(), vectors.begin() + i, vectors[i]) != vectors.begin() + i ||
        (block.size == kCellSize && i > 0 && !IsKnown(vectors[i], block))) {
      continue;
    }
    ++tried;
    const int error = ErrorOf(vectors[i], block);
    if (const double cost = error + site_.Worth(kSkipBits + i); cost < best.cost) {
      best = {
          {.block = block, .prediction = Prediction::kMerged, .vector = vectors[i], .candidate = i},
          error,
          cost};
    }
    if (IsQuiet(best.error, block)) break;
  }
  return best;
}

void InterChooser::TryVector(MotionVector vector, Match& best) {
  if (vector == best.unit.vector) return;
  const Block block = best.unit.block;
  const std::array<MotionVector, 2> predictors = site_.tree.VectorPredictors(block);
  const int nearer = BitsOf(vector, predictors[1]) < BitsOf(vector, predictors[0]) ? 1 : 0;
  const int error = ErrorOf(vector, block);
  const double cost = error + site_.Worth(kUnitBits + 1 + BitsOf(vector, predictors[nearer]));
  if (cost >= best.cost) return;
  best = {
      {.block = block, .prediction = Prediction::kVector, .vector = vector, .candidate = nearer},
      error,
      cost};
}

MotionVector InterChooser::Search(Block macroblock, MotionVector start) {
  const int i = MacroblockOf(macroblock);
  if (!found_[i]) {
    const Tree& tree = site_.tree;
    const std::array<MotionVector, 2> around =
        tree.VectorPredictors({{}, tree.Holds({{}, kTreeSize}) ? kTreeSize : 16});
    const Point index = {(tree.origin().x + macroblock.corner.x) / 16,
                         (tree.origin().y + macroblock.corner.y) / 16};
    found_[i] = site_.analysis.search(
        {site_.source.at(macroblock),
         tree.canvas().reference[0],
         index,
         start,
         {start, found_[i & 2].value_or(around[0]), found_[i & 1].value_or(around[1]),
          common_vector_, earlier_[i], earlier_[3]},
         static_cast<int>(std::sqrt(site_.Worth(1))) + 1});
  }
  return *found_[i];
}

int InterChooser::Improve(Match& best) {
  const Block block = best.unit.block;
  const MotionVector start = best.unit.vector;
  if (block.size < kTreeSize) {
    TryVector(Search({{block.corner.x & 16, block.corner.y & 16}, 16}, start), best);
    return 0;
  }
  int apart = 0;
  int most_gain = 0;
  MotionVector most_gaining = start;
  for (int i = 0; i < 4; ++i) {
    const Block quarter = block.Quarter(i);
    const int error = ErrorOf(start, quarter);
    const MotionVector own = IsQuiet(error, quarter) ? start : Search(quarter, start);
    const int gain = std::max(error - ErrorOf(own, quarter), 0);
    apart += error - gain;
    if (gain > most_gain) std::tie(most_gain, most_gaining) = std::pair(gain, own);
  }
  if (most_gain > site_.Worth(2)) TryVector(most_gaining, best);
  return best.error - apart;
}

double InterChooser::Judge(const Match& match, Trial& trial) {
  const Block block = match.unit.block;
  site_.Try(block, MotionOf(match.unit.vector, block).samples.at(block.corner),
            IsQuiet(match.error, block) ? 0 : match.error, false, trial);
  const double cost = trial.cost + match.cost - match.error +
                      site_.Worth(match.unit.prediction == Prediction::kMerged ? kUnitBits : 1);
  if (trial.count > 0 && cost < match.cost) return cost;
  trial.count = 0;
  trial.extent = {};
  return match.cost;
}

double InterChooser::CodeQuarters(Block block, double limit) {
  double cost = site_.Worth(1);
  for (int i = 0; i < 4 && cost < limit; ++i) cost += Code(block.Quarter(i), limit - cost);
  return cost;
}

double InterChooser::Code(Block block, double limit) {
  if (!site_.tree.Touches(block)) return 0;
  if (!site_.tree.Holds(block)) return CodeQuarters(block, limit);
  Match best = BestMerge(block);
  Trial trial;
  double cost = kAnyCost;
  // With a loud cell, the merge will not do as it is, so its levels can wait.
  const bool even = IsEven(best);
  if (even || IsQuiet(best.error, block)) cost = Judge(best, trial);
  if (cost == kAnyCost || trial.count > 0) {
    const MotionVector merged = best.unit.vector;
    const int gain = Improve(best);
    const bool may_split = block.size > std::max(site_.care.smallest, kCellSize);
    const int energy = block.size == kTreeSize ? std::reduce(energies_.begin(), energies_.end())
                                               : energies_[MacroblockOf(block)];
    // Intra prediction comes not far below the error of the macroblocks' own means.
    const bool intra_may_win = block.size > kCellSize && 3 * (best.error - gain) > 2 * energy;
    if (may_split && !intra_may_win && gain > site_.Worth(kSureGain)) {
      return CodeQuarters(block, limit);
    }
    if (cost == kAnyCost || best.unit.vector != merged) cost = Judge(best, trial);

    const double bar = std::min(cost, limit);
    if (intra_may_win) {
      const double extra = site_.Worth(kIntraBits);
      if (const double intra = intra_.Code(block, bar - extra) + extra; intra < bar) return intra;
    }
    if (may_split && (trial.count > kFewLevels[Log2Of(block.size) - 3] ||
                      gain > site_.Worth(kSureGain / 4) || !IsEven(best))) {
      if (const double split = CodeQuarters(block, bar); split < bar) return split;
    }
  }
  if (cost >= limit) return cost;
  best.unit.luma[0] =
      site_.Adopt(block, MotionOf(best.unit.vector, block).samples.at(block.corner), trial);
  site_.tree.Place(best.unit);
  return cost;
}

}  // namespace dctsim::hevc
