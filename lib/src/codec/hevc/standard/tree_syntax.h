// A tree unit as bins (7.3.8.4 to 7.3.8.10). Each row of them is a substream that takes its
// contexts from the row above, as under entropy_coding_sync, so rows can be counted at once.

#ifndef DCTSIM_SRC_CODEC_HEVC_STANDARD_TREE_SYNTAX_H_
#define DCTSIM_SRC_CODEC_HEVC_STANDARD_TREE_SYNTAX_H_

#include "codec/hevc/standard/level_syntax.h"
#include "codec/hevc/standard/offset_syntax.h"
#include "codec/hevc/standard/tree.h"

namespace dctsim::hevc {

// What the tree units of a row hand on to each other, and to the row below.
struct RowSyntax {
  Contexts contexts;
  Contexts after_second;
  int qp = 0;

  // `above` may be this one, and is not looked at in the first row.
  void Begin(const PictureHeader& header, Point origin, const RowSyntax& above) {
    if (origin.x > 0) return;
    contexts = origin.y > 0 && header.trees().width > 1 ? above.after_second
                                                        : Contexts(header.type, header.qp);
    qp = header.qp;
  }
  void End(Point origin) {
    if (origin.x == kTreeSize) after_second = contexts;
  }
};

template <class Coder>
class TreeSyntax {
 public:
  // `rows` has one for each row of the picture. `runs` may be empty, to leave the offsets out.
  // Returns the count of each plane's levels.
  static std::array<int, kMaxPlanes> Code(Coder& coder, const Tree& tree, RowSyntax* rows,
                                          std::span<const RunOffsets> runs) {
    const int y = tree.origin().y / kTreeSize;
    RowSyntax& row = rows[y];
    row.Begin(tree.canvas().header, tree.origin(), rows[std::max(y - 1, 0)]);
    if (!runs.empty()) CodeOffsets(coder, row.contexts, tree.origin(), runs);
    TreeSyntax syntax(coder, tree, row);
    syntax.CodeQuadtree({{}, kTreeSize});
    row.End(tree.origin());
    return syntax.counts_;
  }

 private:
  TreeSyntax(Coder& coder, const Tree& tree, RowSyntax& row)
      : coder_(coder), tree_(tree), row_(row), contexts_(row.contexts) {}

  // Of the cells to the left and above.
  template <class Test>
  int CountAround(Block block, const Test& test) const {
    const auto holds = [&](Point point) {
      const Cell* const cell = tree_.Neighbour(block, point);
      return cell != nullptr && test(*cell) ? 1 : 0;
    };
    return holds({block.corner.x - 1, block.corner.y}) +
           holds({block.corner.x, block.corner.y - 1});
  }

  void CodeQuadtree(Block block) {
    if (!tree_.Touches(block)) return;
    const Unit& unit = tree_.UnitAt(block.corner);
    const bool split = unit.block.size < block.size;
    if (tree_.Holds(block) && block.size > kCellSize) {
      coder_.Bin(
          contexts_
              .split[CountAround(block, [&](const Cell& cell) { return cell.size < block.size; })],
          split);
    }
    if (!split) return CodeUnit(unit);
    for (int i = 0; i < 4; ++i) CodeQuadtree(block.Quarter(i));
  }

  void CodeUnit(const Unit& unit) {
    if (tree_.canvas().header.type == FrameType::kPredicted) {
      coder_.Bin(
          contexts_.skip[CountAround(unit.block, [](const Cell& cell) { return cell.skipped; })],
          unit.skipped());
      if (unit.skipped()) return CodeMergeIndex(unit.candidate);
      coder_.Bin(contexts_.intra, unit.intra());
    }
    if (!unit.intra() || unit.block.size == kCellSize) coder_.Bin(contexts_.whole, !unit.quartered);
    if (unit.intra()) {
      CodeModes(unit);
    } else {
      coder_.Bin(contexts_.merge, unit.prediction == Prediction::kMerged);
      unit.prediction == Prediction::kMerged ? CodeMergeIndex(unit.candidate) : CodeVector(unit);
      if (!unit.has_levels()) return;
    }
    CodeResidual(unit);
  }

  void CodeMergeIndex(int index) {
    coder_.Bin(contexts_.merge_index, index > 0);
    for (int i = 1; i <= index && i < kMerges - 1; ++i) coder_.Bypass(1, i < index ? 1 : 0);
  }

  void CodeVector(const Unit& unit) {
    const MotionVector predicted = tree_.VectorPredictors(unit.block)[unit.candidate];
    const std::array differences = {unit.vector.x - predicted.x, unit.vector.y - predicted.y};
    for (const int each : differences) coder_.Bin(contexts_.vector_above[0], each != 0);
    for (const int each : differences) {
      if (each != 0) coder_.Bin(contexts_.vector_above[1], std::abs(each) > 1);
    }
    for (const int each : differences) {
      if (std::abs(each) > 1) CodeExpGolomb(coder_, std::abs(each) - 2, 1);
      if (each != 0) coder_.Bypass(1, each < 0 ? 1 : 0);
    }
    coder_.Bin(contexts_.predictor, unit.candidate == 1);
    coder_.Bin(contexts_.any_coded, unit.has_levels());
  }

  static int PartsOf(const Unit& unit) { return unit.quartered ? 4 : 1; }
  static Block PartOf(const Unit& unit, int i) {
    return unit.quartered ? unit.block.Quarter(i) : unit.block;
  }

  void CodeModes(const Unit& unit) {
    std::array<std::pair<int, int>, 4> words;
    for (int i = 0; i < PartsOf(unit); ++i) {
      const int mode = unit.modes[i];
      const std::array<int, 3> probable = tree_.ProbableModes(PartOf(unit, i));
      const auto rank = static_cast<int>(std::ranges::find(probable, mode) - probable.begin());
      const auto lower = std::ranges::count_if(probable, [&](int other) { return other < mode; });
      coder_.Bin(contexts_.probable_mode, rank < 3);
      words[i] = rank == 3   ? std::pair(5, mode - static_cast<int>(lower))
                 : rank == 0 ? std::pair(1, 0)
                             : std::pair(2, rank + 1);
    }
    for (int i = 0; i < PartsOf(unit); ++i) coder_.Bypass(words[i].first, words[i].second);
    coder_.Bin(contexts_.chroma_mode, false);
  }

  void CodeResidual(const Unit& unit) {
    for (const Extent extent : unit.chroma) coder_.Bin(contexts_.chroma_coded, extent.width > 0);
    const bool chroma_coded = unit.chroma[0].width + unit.chroma[1].width > 0;
    for (int i = 0; i < PartsOf(unit); ++i) {
      const bool coded = unit.luma[i].width > 0;
      if (unit.intra() || chroma_coded) {
        coder_.Bin(contexts_.luma_coded[unit.quartered ? 0 : 1], coded);
      }
      if ((coded || chroma_coded) && !std::exchange(qp_sent_, true)) CodeQp();
      CodeLevels(PartOf(unit, i), unit.luma[i], unit.intra() ? unit.modes[i] : kDc);
    }
    for (const int p : {1, 2}) {
      CodeLevels(unit.block.In(p), unit.chroma[p - 1], unit.intra() ? unit.modes[0] : kDc);
    }
  }

  // 9.3.3.10. The sum wraps around.
  void CodeQp() {
    const int change = (tree_.qp - std::exchange(row_.qp, tree_.qp) + 78) % 52 - 26;
    const int size = std::abs(change);
    for (int i = 0; i <= size && i < 5; ++i) {
      coder_.Bin(contexts_.qp_change[std::min(i, 1)], i < size);
    }
    if (size >= 5) CodeExpGolomb(coder_, size - 5, 0);
    if (size > 0) coder_.Bypass(1, change < 0 ? 1 : 0);
  }

  void CodeLevels(Block block, Extent extent, int mode) {
    if (extent.width == 0) return;
    counts_[block.plane] += LevelSyntax(coder_, contexts_, block, ScanOrderOf(block, mode))
                                .Code(tree_.LevelsOf(block), extent);
  }

  Coder& coder_;
  const Tree& tree_;
  RowSyntax& row_;
  Contexts& contexts_;
  bool qp_sent_ = false;
  std::array<int, kMaxPlanes> counts_ = {};
};

}  // namespace dctsim::hevc

#endif  // DCTSIM_SRC_CODEC_HEVC_STANDARD_TREE_SYNTAX_H_
