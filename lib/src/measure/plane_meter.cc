#include "measure/plane_meter.h"

#include <algorithm>
#include <bit>

namespace dctsim {
namespace {

// The DC level is the low half of the first slot.
DcChain ChainOf(const Pair* slot, LaneSet lanes, const CodeLengths& lengths) {
  if (lanes == 0) return {};
  const int first = slot[std::countr_zero(lanes)].low;
  int last = first;
  std::uint64_t bits = 0;
  while ((lanes &= lanes - 1) != 0) {
    const int level = slot[std::countr_zero(lanes)].low;
    bits += lengths.Dc(level - last);
    last = level;
  }
  return {first, last, bits};
}

}  // namespace

PlaneMeter::PlaneMeter(Target target, const PicturePlane& plane, TileShape shape,
                       const BlockSyntax& syntax)
    : plane_(plane),
      lengths_(syntax.lengths),
      shape_(shape),
      // Only tiles of 8x8 blocks are sure to hold whole units. Other sizes scan in raster order.
      unit_(shape_.block == 8 ? syntax.unit : Size{1, 1}),
      cost_(ChooseTileCost(target, shape_.block)),
      coded_blocks_(syntax.coded_blocks),
      batch_size_(std::clamp(kBatchSamples / (shape_.width() * shape_.height()), 1, kMaxBatch)) {}

void PlaneMeter::BeforeTile(Tile& tile) {
  cost_.copy_samples(tile, before_.data());
  tile.levels = &levels_[waiting_ * shape_.width() * shape_.height() / 2];
}

void PlaneMeter::AfterTile(const Tile& tile, const Rect& area) {
  Rect visible =
      Clip(area, {.width = plane_.view.width - plane_.padding, .height = plane_.view.height});
  visible.x -= area.x;
  visible.y -= area.y;
  result_.tally.squared_error += cost_.squared_error(tile, before_.data(), visible);
  batch_[waiting_++] = {tile, area};
  if (waiting_ == batch_size_) CountBatch();
}

void PlaneMeter::CountBatch() {
  for (int i = 0; i < waiting_; ++i) CountLevels(batch_[i].tile, batch_[i].area);
  waiting_ = 0;
}

void PlaneMeter::CountLevels(const Tile& tile, const Rect& area) {
  // The last tiles reach past the grid.
  const int bits_of_size = std::countr_zero(static_cast<unsigned>(shape_.block));
  const Rect& grid = plane_.grid;
  const int across = std::min(area.width, grid.x + grid.width - area.x) >> bits_of_size;
  const int down = std::min(area.height, grid.y + grid.height - area.y) >> bits_of_size;
  const LaneSet lanes = shape_.LanesWithin({across, down});

  const TileBits counted = cost_.count_bits(tile, lanes, lengths_);
  result_.tally += {.levels = static_cast<std::uint64_t>(across * down) << (2 * bits_of_size),
                    .nonzero_levels = static_cast<std::uint64_t>(counted.nonzero_levels),
                    .bits = static_cast<std::uint64_t>(counted.bits)};
  ChainDcLevels(tile.levels, lanes & tile.codings.intra);
  if (coded_blocks_ != nullptr) coded_blocks_->Count(counted.coded, shape_, area);
}

// Lane order is scan order for each row of a tile, and for units of 2x2 blocks. 4:2:2 macroblocks
// have units of 1x2, for which it is near enough.
void PlaneMeter::ChainDcLevels(const Pair* levels, LaneSet lanes) {
  const LaneSet first_row =
      unit_.height == shape_.down ? lanes : lanes & shape_.LanesWithin({shape_.across, 1});
  rows_[0].Append(ChainOf(levels, first_row, lengths_), lengths_);
  rows_[1].Append(ChainOf(levels, lanes & ~first_row, lengths_), lengths_);
}

void PlaneMeter::EndTileRow() {
  CountBatch();
  for (const DcChain& row : rows_) result_.dc.Append(row, lengths_);
  rows_ = {};
}

}  // namespace dctsim
