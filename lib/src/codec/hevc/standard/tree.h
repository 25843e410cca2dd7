// One coding tree unit: its units and their levels, what they can see of their neighbours, and how
// they are reconstructed in the picture.

#ifndef DCTSIM_SRC_CODEC_HEVC_STANDARD_TREE_H_
#define DCTSIM_SRC_CODEC_HEVC_STANDARD_TREE_H_

#include <span>

#include "codec/hevc/standard/routines.h"
#include "motion/frame_store.h"

namespace dctsim::hevc {

// A picture in the making.
struct Canvas {
  const Routines& routines;
  PictureHeader header;
  StoredPicture reference;
  StoredPicture reconstruction;
  Cell* cells;
  // For each row of tree units, its last line in each plane before the filter: twice the width.
  std::uint8_t* last_lines;
  std::uint8_t* deblocked_lines;

  Cell& CellAt(Point point) const {
    return cells[point.y / kCellSize * (header.size.width / kCellSize) + point.x / kCellSize];
  }
  // A row's last line before its offsets. Rows take turns in two places. The samples on either side
  // of it can be read.
  std::uint8_t* DeblockedLine(int row, int plane) const {
    return deblocked_lines + kTreeSize + std::ptrdiff_t{2 * plane + (row & 1)} * header.size.width;
  }
  static int RoomForDeblockedLines(int width) { return 2 * (kMaxPlanes * width + kTreeSize); }
};

// Points are in luma samples from its corner. Units may be placed again and again, over each other,
// as long as all that come before them in the z-order are final.
class Tree {
 public:
  explicit Tree(const Canvas& canvas) : canvas_(canvas) {}

  // To a tree unit that has no unit yet.
  void MoveTo(Point index);

  const Canvas& canvas() const { return canvas_; }
  Point origin() const { return origin_; }
  bool Touches(Block block) const {
    return block.corner.x < room_.width && block.corner.y < room_.height;
  }
  bool Holds(Block block) const {
    return block.corner.x + block.size <= room_.width &&
           block.corner.y + block.size <= room_.height;
  }

  const Cell& CellAt(Point point) const {
    return canvas_.CellAt({origin_.x + point.x, origin_.y + point.y});
  }
  // 6.4.1: null unless the block can see it.
  const Cell* Neighbour(Block block, Point point) const {
    return Sees(block, point) ? &CellAt(point) : nullptr;
  }

  // 8.4.2, 8.5.3.2.2 and 8.5.3.2.6. No vector is predicted from the picture before.
  std::array<int, 3> ProbableModes(Block block) const;
  std::array<MotionVector, kMerges> MergeCandidates(Block block) const;
  std::array<MotionVector, 2> VectorPredictors(Block block) const;

  // 8.4.4.2.2.
  void GatherBorder(Block block, Border& border) const;
  // Writes whole macroblocks, from the block's corner on.
  void PredictInter(Block block, MotionVector vector, std::uint8_t* to) const;

  std::int16_t* LevelsOf(Block block) { return &levels_[OffsetOf(block)]; }
  const std::int16_t* LevelsOf(Block block) const { return &levels_[OffsetOf(block)]; }
  int QpOf(int plane) const { return plane == 0 ? qp : ChromaQp(qp); }
  void Reconstruct(Block block, const std::uint8_t* prediction, Extent extent) const;

  void Place(const Unit& unit);
  const Unit& UnitAt(Point corner) const { return units_[ZOrder(corner) / 4]; }

  template <class Visit>
  void ForEachUnit(const Visit& visit) {
    for (int i = 0; i < std::ssize(units_);) {
      const Point corner = {(i & 1) * 8 + (i & 4) * 4, (i & 2) * 4 + (i & 8) * 2};
      if (!Touches({corner, kCellSize})) {
        ++i;
        continue;
      }
      visit(units_[i]);
      i += units_[i].block.size * units_[i].block.size / (kCellSize * kCellSize);
    }
  }

  // When all is reconstructed. `last_qp` is that of the unit before, and is moved on (8.6.1).
  void Finish(int& last_qp);

  int qp = 0;  // For all its levels.

 private:
  // Of blocks of 4x4.
  static int ZOrder(Point point) {
    constexpr auto kSpread = [](int value) {
      return (value & 4) >> 2 | (value & 8) >> 1 | (value & 16);
    };
    return kSpread(point.x) | kSpread(point.y) << 1;
  }
  static int OffsetOf(Block block) {
    return block.plane == 0 ? 16 * ZOrder(block.corner)
                            : 768 + 256 * block.plane + 4 * ZOrder(block.corner);
  }

  bool Sees(Block block, Point point) const {
    if (origin_.x + point.x < 0 || origin_.y + point.y < 0 || !Touches({point, 1})) return false;
    if (point.y < 0 || point.y >= kTreeSize || point.x >= kTreeSize) return point.y < 0;
    return point.x < 0 || ZOrder(point) < ZOrder(block.corner);
  }

  // Below the left, left, above the right, above, and above the left. Null where there is no
  // vector.
  std::array<const Cell*, 5> MovingNeighbours(Block block) const;
  std::uint8_t* LastLine(int row, int plane) const;
  template <int N>
  void GatherSides(Block block, Border& border) const;

  const Canvas& canvas_;
  Point origin_;
  Size room_;                   // From its corner to the picture's far edges.
  std::array<Unit, 16> units_;  // By the cell at their corner.
  alignas(32) std::array<std::int16_t, kTreeSize * kTreeSize * 3 / 2> levels_;
};

// Lets a test see the decisions, or make them. It is called in the order of coding if there is one
// thread.
class Witness {
 public:
  virtual ~Witness() = default;
  // It may change the weight.
  virtual void BeginPicture(PictureHeader& header) = 0;
  // Returns whether it has placed and reconstructed all units, in place of the encoder.
  virtual bool Dictate(Tree& tree) = 0;
  virtual void AddTree(const Tree& tree) = 0;
  // It may change the encoder's offsets. This comes after the tree units of the row below.
  virtual void EndRow(std::span<RunOffsets> runs) = 0;
};

}  // namespace dctsim::hevc

#endif  // DCTSIM_SRC_CODEC_HEVC_STANDARD_TREE_H_
