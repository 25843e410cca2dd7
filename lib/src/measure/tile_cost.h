// What one coded tile cost, in bits and in distortion.

#ifndef DCTSIM_SRC_MEASURE_TILE_COST_H_
#define DCTSIM_SRC_MEASURE_TILE_COST_H_

#include <span>

#include "frame/geometry.h"
#include "kernel/tile.h"
#include "measure/code_lengths.h"
#include "quantize/zigzag.h"
#include "simd/target.h"
#include "transform/slots.h"

namespace dctsim {

// Bits are counted for several tiles in a row, so that the work on one need not wait for the last.
inline constexpr int kMaxBatch = 16;

// For each position of the zigzag scan, its place: twice its slot, plus one if it is the high half.
template <int N>
static constexpr auto kZigzagPlaces = [] {
  std::array<std::uint16_t, std::size_t{N}* N> of_index = {};
  for (int slot = 0; slot < N * N / 2; ++slot) {
    of_index[CoefficientsIn(N, slot).low] = static_cast<std::uint16_t>(2 * slot);
    of_index[CoefficientsIn(N, slot).high] = static_cast<std::uint16_t>(2 * slot + 1);
  }
  auto places = of_index;
  WalkZigzag(N, [&](int position, int index) { places[position] = of_index[index]; });
  return places;
}();

struct TileLevels {
  const Pair* levels;
  LaneSet counted;
  LaneSet intra;  // Of those.
  LaneSet coded;  // The count sets it to those that are intra or have a nonzero level.
};

struct BatchBits {
  int bits = 0;  // All but those of intra DC levels.
  int nonzero_levels = 0;
};

// The measures for tiles of one block size.
struct TileCost {
  BatchBits (*count_bits)(std::span<TileLevels> batch, const CodeLengths& lengths) = nullptr;
  // Packs the tile's samples into `copy`, which is vector-aligned.
  void (*copy_samples)(const Tile& tile, std::uint8_t* copy) = nullptr;
  // Between the tile and that copy, over a part of the tile.
  int (*squared_error)(const Tile& tile, const std::uint8_t* copy, const Rect& part) = nullptr;
};

TileCost ChooseTileCost(Target target, int block_size);

// For a code that cannot be counted in lanes. Returns those of a tile's 8x8 blocks that have
// levels, and gives each a bit for every position of the zigzag scan that has one. The DC of an
// intra block does not count.
using LanePositions = std::array<std::uint64_t, kMaxLanes>;
using LevelFinder = LaneSet (*)(const Pair* levels, LaneSet intra, LanePositions& positions);
LevelFinder ChooseLevelFinder(Target target);

}  // namespace dctsim

#endif  // DCTSIM_SRC_MEASURE_TILE_COST_H_
