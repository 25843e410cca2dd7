#include "measure/plane_meter.h"

#include <bit>

namespace dctsim {

Size BlocksPerUnit(const Picture& picture, int plane, Mode mode) {
  const Subsampling own = picture.planes[plane].subsampling;
  const Subsampling unit =
      mode == Mode::kMpeg2 ? Subsampling{2, 2} : SubsamplingOf(picture.chroma, 1);
  return {unit.x / own.x, unit.y / own.y};
}

PlaneMeter::PlaneMeter(Target target, const Picture& picture, int plane, const Kernel& kernel,
                       MotionField* motion)
    : plane_(picture.planes[plane]),
      lengths_(CodeLengthsFor(kernel.mode, ComponentOf(plane))),
      shape_(kernel.shape),
      // Only tiles of 8x8 blocks are sure to hold whole units. Other sizes scan in raster order.
      unit_(shape_.block == 8 ? BlocksPerUnit(picture, plane, kernel.mode) : Size{1, 1}),
      cost_(ChooseTileCost(target, shape_.block)),
      motion_(motion) {}

void PlaneMeter::BeforeTile(Tile& tile) {
  cost_.copy_samples(tile, before_.data());
  tile.levels = levels_.data();
}

void PlaneMeter::AfterTile(const Tile& tile, const Rect& area) {
  // The last tiles reach past the grid.
  const int bits_of_size = std::countr_zero(static_cast<unsigned>(shape_.block));
  const Rect& grid = plane_.grid;
  const int across = std::min(area.width, grid.x + grid.width - area.x) >> bits_of_size;
  const int down = std::min(area.height, grid.y + grid.height - area.y) >> bits_of_size;
  LaneSet lanes = (1U << across) - 1;
  if (down == 2) lanes |= lanes << shape_.across;

  const TileBits counted = cost_.count_bits(tile, lanes, lengths_);
  Rect visible = Clip(area, plane_.view);
  visible.x -= area.x;
  visible.y -= area.y;
  result_.tally += {.squared_error = static_cast<std::uint64_t>(
                        cost_.squared_error(tile, before_.data(), visible)),
                    .levels = static_cast<std::uint64_t>(across * down) << (2 * bits_of_size),
                    .nonzero_levels = static_cast<std::uint64_t>(counted.nonzero_levels),
                    .bits = static_cast<std::uint64_t>(counted.bits)};
  ChainDcLevels(lanes & tile.intra);
  if (motion_ != nullptr) CountCodedBlocks(counted.coded, area);
}

void PlaneMeter::ChainDcLevels(LaneSet lanes) {
  if (lanes == 0) return;
  for (int top = 0; top < shape_.down; top += unit_.height) {
    DcChain chain = rows_[top];
    for (int left = 0; left < shape_.across; left += unit_.width) {
      for (int y = top; y < top + unit_.height; ++y) {
        for (int x = left; x < left + unit_.width; ++x) {
          const int lane = y * shape_.across + x;
          if ((lanes >> lane & 1) != 0) chain.Append(DcChain(levels_[lane].low), lengths_);
        }
      }
    }
    rows_[top] = chain;
  }
}

void PlaneMeter::CountCodedBlocks(LaneSet coded, const Rect& area) {
  const Point first = {(area.x - plane_.grid.x) / 8, (area.y - plane_.grid.y) / 8};
  for (; coded != 0; coded &= coded - 1) {
    const int lane = std::countr_zero(coded);
    const int row = lane < shape_.across ? 0 : 1;
    // A unit is one or two blocks each way, so this divides by its size.
    const int x = (first.x + lane - row * shape_.across) >> (unit_.width - 1);
    const int y = (first.y + row) >> (unit_.height - 1);
    ++motion_->at(x, y).coded_blocks;
  }
}

void PlaneMeter::EndTileRow() {
  for (const DcChain& row : rows_) result_.dc.Append(row, lengths_);
  rows_ = {};
}

}  // namespace dctsim
