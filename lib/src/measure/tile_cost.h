// What one coded tile cost, in bits and in distortion.

#ifndef DCTSIM_SRC_MEASURE_TILE_COST_H_
#define DCTSIM_SRC_MEASURE_TILE_COST_H_

#include <span>

#include "frame/geometry.h"
#include "kernel/tile.h"
#include "measure/code_lengths.h"
#include "simd/target.h"

namespace dctsim {

// Bits are counted for several tiles in a row, so that the work on one need not wait for the last.
inline constexpr int kMaxBatch = 16;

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

}  // namespace dctsim

#endif  // DCTSIM_SRC_MEASURE_TILE_COST_H_
