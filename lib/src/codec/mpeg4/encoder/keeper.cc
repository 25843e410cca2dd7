#include "codec/mpeg4/encoder/keeper.h"

#include <bit>
#include <utility>

namespace dctsim::mpeg4 {

Keeper::Keeper(const Task& task) : task_(task) {
  for (int lane = 0; task.coded != nullptr && lane < task.shape.lanes(); ++lane) {
    offsets_[lane] = task.coded->IndexOf(task.plane, task.shape.BlockIn(lane)) -
                     task.coded->IndexOf(task.plane, {});
  }
}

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

  const Point first = {(area.x - plane.grid.x) / 8, (area.y - plane.grid.y) / 8};
  Summarize(task_.coded->IndexOf(task_.plane, first),
            task_.shape.LanesWithin({size.width / 8, size.height / 8}), tile.codings.intra);
}

// `first` is the index of the block in lane 0.
void Keeper::Summarize(int first, LaneSet counted, LaneSet intra) {
  BlockSummary* const blocks = task_.coded->blocks + first;
  LanePositions positions;
  const LaneSet coded = ChooseLevelFinder(task_.target)(levels_.data(), intra, positions);
  int nonzero = 0;
  // Most intra blocks have nothing but the DC.
  static_assert(kZigzagPlaces<8>[0] == 0, "the DC is the low half of slot 0");
  for (LaneSet left = counted & intra; left != 0; left &= left - 1) {
    const int lane = std::countr_zero(left);
    blocks[offsets_[lane]].dc = levels_[lane].low;
    nonzero += levels_[lane].low != 0 ? 1 : 0;
  }
  const int lanes = task_.shape.lanes();
  for (LaneSet left = counted & coded; left != 0; left &= left - 1) {
    const int lane = std::countr_zero(left);
    const auto level_at = [&](int position) {
      const unsigned place = kZigzagPlaces<8>[position];
      // Which half it is in cannot be foreseen.
      const auto both = std::bit_cast<std::uint32_t>(levels_[place / 2 * lanes + lane]);
      return static_cast<std::int16_t>(both >> 16 * (place % 2));
    };
    BitCounter counter;
    nonzero += CodeLevels(counter, positions[lane], level_at, (intra >> lane & 1) != 0);
    blocks[offsets_[lane]].bits = static_cast<std::uint16_t>(counter.bits);
    if (task_.witness == nullptr) continue;
    Levels levels;
    for (int i = 0; i < 64; ++i) levels[i] = level_at(i);
    task_.witness->AddBlock(first + offsets_[lane], levels);
  }
  tally_.nonzero_levels += nonzero;
}

}  // namespace dctsim::mpeg4
