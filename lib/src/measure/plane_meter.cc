#include "measure/plane_meter.h"

#include <algorithm>
#include <bit>
#include <utility>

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
  const PlaneView seen = {.width = plane_.view.width - plane_.padding,
                          .height = plane_.view.height};
  Rect visible = {0, 0, area.width, area.height};
  Size blocks = {shape_.across, shape_.down};
  if (!IsAtHand(seen, area)) {
    visible = Clip(area, seen);
    visible.x -= area.x;
    visible.y -= area.y;
    // The last tiles reach past the grid too.
    const Rect& grid = plane_.grid;
    blocks = {std::min(area.width, grid.x + grid.width - area.x) / shape_.block,
              std::min(area.height, grid.y + grid.height - area.y) / shape_.block};
  }
  result_.tally.squared_error += cost_.squared_error(tile, before_.data(), visible);
  result_.tally.levels +=
      static_cast<unsigned>(blocks.width * blocks.height * shape_.block * shape_.block);
  const LaneSet lanes = shape_.LanesWithin(blocks);
  if (waiting_ == 0) batch_corner_ = {area.x, area.y};
  batch_[waiting_++] = {tile.levels, lanes, lanes & tile.codings.intra, 0};
  if (waiting_ == batch_size_) CountBatch();
}

void PlaneMeter::CountBatch() {
  const std::span batch = std::span(batch_).first(std::exchange(waiting_, 0));
  const BatchBits counted = cost_.count_bits(batch, lengths_);
  result_.tally.bits += counted.bits;
  result_.tally.nonzero_levels += counted.nonzero_levels;
  Rect area = {batch_corner_.x, batch_corner_.y, shape_.width(), shape_.height()};
  for (const TileLevels& tile : batch) {
    ChainDcLevels(tile.levels, tile.intra);
    if (coded_blocks_ != nullptr) coded_blocks_->Count(tile.coded, shape_, area);
    area.x += area.width;
  }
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
