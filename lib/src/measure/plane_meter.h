// Measures a band of a plane as it is coded, while each tile is still in the nearest cache.

#ifndef DCTSIM_SRC_MEASURE_PLANE_METER_H_
#define DCTSIM_SRC_MEASURE_PLANE_METER_H_

#include "frame/picture.h"
#include "kernel/plane_walk.h"
#include "measure/tally.h"
#include "measure/tile_cost.h"

namespace dctsim {

// Is told which blocks of a tile are intra or have a nonzero level.
class CodedBlockCounter {
 public:
  virtual void Count(LaneSet coded, const TileShape& shape, const Rect& area) = 0;

 protected:
  ~CodedBlockCounter() = default;
};

// How a codec sends the blocks of a plane.
struct BlockSyntax {
  const CodeLengths& lengths;
  Size unit;  // The plane's 8x8 blocks in each unit of the scan: an MCU or a macroblock.
  CodedBlockCounter* coded_blocks = nullptr;
};

class PlaneMeter final : public TileObserver {
 public:
  PlaneMeter(Target target, const PicturePlane& plane, TileShape shape, const BlockSyntax& syntax);

  void BeforeTile(Tile& tile) override;
  void AfterTile(const Tile& tile, const Rect& area) override;
  void EndTileRow() override;  // Only then is the row in result().

  const BandTally& result() const { return result_; }

 private:
  static constexpr int kBatchSamples = 8192;  // A batch's levels stay in the first-level cache.

  void CountBatch();
  void ChainDcLevels(const Pair* levels, LaneSet lanes);

  const PicturePlane& plane_;
  const CodeLengths& lengths_;
  TileShape shape_;
  Size unit_;
  TileCost cost_;
  CodedBlockCounter* coded_blocks_;
  int batch_size_;
  int waiting_ = 0;
  std::array<TileLevels, kMaxBatch> batch_;
  Point batch_corner_;  // Its tiles stand side by side.
  BandTally result_;
  std::array<DcChain, 2> rows_;  // For each row of units in the row of tiles.
  alignas(kMaxVectorBytes) std::array<std::uint8_t, kMaxTileSamples> before_;
  alignas(kMaxVectorBytes) std::array<Pair, kMaxTileSamples / 2> levels_;
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_MEASURE_PLANE_METER_H_
