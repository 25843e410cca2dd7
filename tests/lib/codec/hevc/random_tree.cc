#include "lib/codec/hevc/random_tree.h"

#include <algorithm>

namespace dctsim::test {
namespace {

class Filler {
 public:
  Filler(hevc::Tree& tree, std::mt19937& random) : tree_(tree), random_(random) {
    tree.qp = Below(52);
  }

  void Fill(hevc::Block block) {
    if (!tree_.Touches(block)) return;
    if (!tree_.Holds(block) || (block.size > hevc::kCellSize && Below(3) > 0)) {
      for (int i = 0; i < 4; ++i) Fill(block.Quarter(i));
      return;
    }
    hevc::Unit unit = {.block = block};
    if (tree_.canvas().header.type == FrameType::kIntra || Below(5) == 0) {
      unit.quartered = block.size == hevc::kCellSize && Below(2) == 0;
    } else if (Below(2) == 0) {
      unit.prediction = hevc::Prediction::kMerged;
      unit.candidate = Below(hevc::kMerges);
      unit.vector = tree_.MergeCandidates(block)[unit.candidate];
    } else {
      unit.prediction = hevc::Prediction::kVector;
      unit.candidate = Below(2);
      const int reach = Below(8) == 0 ? 1000 : 6;
      unit.vector = {Below(2 * reach) - reach, Below(2 * reach) - reach};
    }
    for (int i = 0; i < (unit.quartered ? 4 : 1); ++i) {
      unit.modes[i] = static_cast<std::uint8_t>(Below(hevc::kIntraModes));
      unit.luma[i] = Reconstruct(unit, unit.quartered ? block.Quarter(i) : block, unit.modes[i]);
    }
    for (const int p : {1, 2}) unit.chroma[p - 1] = Reconstruct(unit, block.In(p), unit.modes[0]);
    tree_.Place(unit);
  }

 private:
  int Below(int limit) { return static_cast<int>(random_() % limit); }

  hevc::Extent Reconstruct(const hevc::Unit& unit, hevc::Block block, int mode) {
    hevc::Samples prediction;
    if (unit.intra()) {
      const hevc::Routines& routines = tree_.canvas().routines;
      hevc::Border border;
      hevc::Border smoothed;
      tree_.GatherBorder(block, border);
      routines.smooth(border, block.side(), smoothed);
      routines.predict_intra(border, smoothed, block, mode, prediction.data());
    } else {
      tree_.PredictInter(block, unit.vector, prediction.data());
    }

    // Mostly faint, so that the picture stays smooth enough to be filtered.
    const int side = block.side();
    std::int16_t* const levels = tree_.LevelsOf(block);
    std::fill_n(levels, side * side, 0);
    hevc::Extent extent;
    const int reach = 1 + Below(1 + Below(side));
    const int most = Below(200) == 0 ? 32767 : 1 + Below(1 + 1000 / hevc::ScaleOf(tree_.qp));
    for (int count = Below(3) == 0 ? 1 + Below(reach * reach) : 0; count > 0; --count) {
      const Point at = {Below(reach), Below(reach)};
      levels[at.x * side + at.y] =
          static_cast<std::int16_t>((1 + Below(most)) * (2 * Below(2) - 1));
      extent = {std::max(extent.width, at.x + 1), std::max(extent.height, at.y + 1)};
    }
    tree_.Reconstruct(block, prediction.data(), extent);
    return extent;
  }

  hevc::Tree& tree_;
  std::mt19937& random_;
};

}  // namespace

void FillAtRandom(hevc::Tree& tree, std::mt19937& random) {
  Filler(tree, random).Fill({{}, hevc::kTreeSize});
}

Weight AnyWeight(std::mt19937& random) {
  if (random() % 2 == 0) return {};
  const int reach = random() % 4 == 0 ? 128 : 8;
  return {48 + static_cast<int>(random() % 33),
          static_cast<int>(random() % 256) % (2 * reach) - reach};
}

void FillAtRandom(std::span<hevc::RunOffsets> runs, std::mt19937& random) {
  for (hevc::RunOffsets& run : runs) {
    for (int p = 0; p < kMaxPlanes; ++p) {
      run[p] = {.direction = p == 2 ? run[1].direction : static_cast<int>(random() % 5) - 1};
      if (run[p].direction == hevc::kNoDirection) continue;
      for (std::uint8_t& size : run[p].sizes) size = random() % (1 + hevc::kMaxOffset);
    }
    if (&run != runs.data() && random() % 4 == 0) run = (&run)[-1];
  }
}

}  // namespace dctsim::test
