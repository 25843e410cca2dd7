#include "codec/mpeg4/encoder/keeper.h"

#include <bit>
#include <utility>

#include "quantize/zigzag.h"
#include "transform/slots.h"

namespace dctsim::mpeg4 {
namespace {

// For each slot, the places of its two coefficients in zigzag order.
constexpr auto kPlaces = [] {
  std::array<int, 64> of_index = {};
  WalkZigzag(8, [&](int place, int index) { of_index[index] = place; });
  std::array<IndexPair, 32> places = {};
  for (int slot = 0; slot < 32; ++slot) {
    places[slot] = {of_index[CoefficientsIn(8, slot).low], of_index[CoefficientsIn(8, slot).high]};
  }
  return places;
}();

}  // namespace

void Keeper::BeforeTile(Tile& tile) {
  if (task_.coded == nullptr) return;
  ChooseTileCost(task_.target, 8).copy_samples(tile, before_.data());
  tile.levels = levels_.data();
}

void Keeper::AfterTile(const Tile& tile, const Rect& area) {
  const Rect& grid = task_.picture.planes[task_.plane].grid;
  const Rect place = {area.x - grid.x, area.y - grid.y, area.width, area.height};
  if (IsAtHand(task_.picture.planes[task_.plane].view, area)) {
    in_plane_ = in_plane_.width == 0
                    ? area
                    : Rect{in_plane_.x, area.y, in_plane_.width + area.width, area.height};
  } else {
    ChooseWindowCopier(task_.target)
        .write({place, tile.samples, tile.stride}, task_.reconstruction);
  }
  if (task_.coded != nullptr) {
    Measure(
        tile, area,
        {std::min(area.width, grid.width - place.x), std::min(area.height, grid.height - place.y)});
  }
}

void Keeper::EndTileRow() {
  const PicturePlane& plane = task_.picture.planes[task_.plane];
  const Rect area = std::exchange(in_plane_, {});
  const Rect place = {area.x - plane.grid.x, area.y - plane.grid.y, area.width, area.height};
  ChooseWindowCopier(task_.target)
      .write({place, At(plane.view, area.x, area.y), plane.view.stride}, task_.reconstruction);
}

// `size` is the part of the tile that lies in the grid.
void Keeper::Measure(const Tile& tile, const Rect& area, Size size) {
  const PicturePlane& plane = task_.picture.planes[task_.plane];
  const Rect visible = Clip(area, plane.view);
  tally_.squared_error +=
      ChooseTileCost(task_.target, 8)
          .squared_error(tile, before_.data(),
                         {visible.x - area.x, visible.y - area.y, visible.width, visible.height});
  tally_.levels += static_cast<std::uint64_t>(size.width) * size.height;

  const int lanes = task_.shape.lanes();
  std::array<std::uint32_t, kMaxLanes> any = {};
  for (int slot = 0; slot < 32; ++slot) {
    for (int lane = 0; lane < lanes; ++lane) {
      any[lane] |= std::bit_cast<std::uint32_t>(levels_[slot * lanes + lane]);
    }
  }
  for (LaneSet left = task_.shape.LanesWithin({size.width / 8, size.height / 8}); left != 0;
       left &= left - 1) {
    const int lane = std::countr_zero(left);
    if (any[lane] == 0) continue;
    Levels levels;
    for (int slot = 0; slot < 32; ++slot) {
      levels[kPlaces[slot].low] = levels_[slot * lanes + lane].low;
      levels[kPlaces[slot].high] = levels_[slot * lanes + lane].high;
    }
    const bool intra = (tile.codings.intra >> lane & 1) != 0;
    BitCounter counter;
    tally_.nonzero_levels += CodeLevels(counter, levels, intra) + (intra && levels[0] != 0 ? 1 : 0);
    const Point block = task_.shape.BlockIn(lane);
    const int index = task_.coded->IndexOf(task_.plane, {(area.x - plane.grid.x) / 8 + block.x,
                                                         (area.y - plane.grid.y) / 8 + block.y});
    task_.coded->blocks[index] = {levels[0], static_cast<std::uint16_t>(counter.bits)};
    if (task_.witness != nullptr) task_.witness->AddBlock(index, levels);
  }
}

}  // namespace dctsim::mpeg4
