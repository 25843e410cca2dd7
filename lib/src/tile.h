// How blocks sit in SIMD vectors.
//
// The kernel codes a tile of neighbouring blocks at once, one block in each 32-bit lane. A lane
// holds a pair of 16-bit values from its block, so an n x n block takes n * n / 2 vectors, its
// slots. Rows and columns are then just different slots: nothing is transposed between passes, and
// a paired multiply-add works on both values at once.

#ifndef DCTSIM_SRC_TILE_H_
#define DCTSIM_SRC_TILE_H_

#include <array>
#include <cstddef>
#include <cstdint>

#include "block.h"
#include "geometry.h"

namespace dctsim {

inline constexpr int kMaxLanes = 16;
inline constexpr int kMaxTileSamples = kMaxLanes * kMaxCoefficients;
inline constexpr int kMaxVectorBytes = 4 * kMaxLanes;

// Bit i stands for the block in lane i.
using LaneSet = std::uint32_t;
inline constexpr LaneSet kAllLanes = (1U << kMaxLanes) - 1;

struct TileShape {
  int block = 0;   // Samples along a block's side.
  int across = 0;  // Blocks.
  int down = 0;

  constexpr int lanes() const { return across * down; }
  constexpr int width() const { return across * block; }
  constexpr int height() const { return down * block; }

  // Lanes run from left to right, or in a tile two blocks high, through one 2x2 square after
  // another: the order of a macroblock. Positions count blocks.
  constexpr int LaneAt(Point at) const {
    return down == 1 ? at.x : at.x / 2 * 4 + at.y * 2 + at.x % 2;
  }
  constexpr Point BlockIn(int lane) const {
    return down == 1 ? Point{lane, 0} : Point{lane / 4 * 2 + lane % 2, lane / 2 % 2};
  }

  // The lanes of the top left blocks.
  constexpr LaneSet LanesWithin(Size blocks) const {
    const LaneSet squares = (1U << LaneAt({blocks.width, 0})) - 1;
    if (down == 1) return squares;
    const LaneSet top = squares & 0x3333;
    return blocks.height == 1 ? top : top | top << 2;
  }
};

// 8x8 blocks are stacked two high: that is a row of macroblocks, and wastes less at the right edge.
constexpr TileShape ShapeOf(int block, int lanes) {
  const int down = block == 8 ? 2 : 1;
  return {block, lanes / down, down};
}

// The contents of one lane. It has no initializers, so that a buffer of them costs nothing to make.
struct alignas(4) Pair {
  std::int16_t low;
  std::int16_t high;
};

struct IndexPair {
  int low = 0;
  int high = 0;
};

// The samples in each pair of a row or column: (0,1) (3,2) (4,5) (7,6) for n = 8. Odd quarters are
// swapped so that both butterflies of a DCT join a sample with its mirror image in the same half.
constexpr IndexPair SamplesIn(int n, int pair) {
  const int swapped = pair / (n < 8 ? 1 : n / 8) % 2;
  return {2 * pair + swapped, 2 * pair + 1 - swapped};
}

// The frequencies in each pair: (0,4) (2,6) (1,3) (5,7) for n = 8, and so on for each further
// eight. Partners share their symmetry, so the inverse can sum them before its butterflies.
constexpr IndexPair FrequenciesIn(int n, int pair) {
  if (n == 4) return {pair, pair + 2};
  constexpr std::array<IndexPair, 4> kFirstEight = {{{0, 4}, {2, 6}, {1, 3}, {5, 7}}};
  const int base = pair / 4 * 8;
  return {base + kFirstEight[pair % 4].low, base + kFirstEight[pair % 4].high};
}

// Slots hold coefficients column by column. These are the row-major indices of one slot's pair.
constexpr IndexPair CoefficientsIn(int n, int slot) {
  const int u = slot / (n / 2);
  const IndexPair v = FrequenciesIn(n, slot % (n / 2));
  return {v.low * n + u, v.high * n + u};
}

// How the blocks of a tile are coded. Those in neither set are predicted, with a residual.
struct Codings {
  LaneSet intra = kAllLanes;
  LaneSet skipped = 0;  // Predicted, with no residual.
};

// One call's work for the kernel.
struct Tile {
  std::uint8_t* samples = nullptr;  // Coded in place.
  std::ptrdiff_t stride = 0;
  // P-frames only, with rows as long as the tile is wide. Under an intra block it is a flat 128.
  const std::uint8_t* prediction = nullptr;
  Codings codings = {};
  Pair* levels = nullptr;  // If set, receives the levels: slot by slot, vector-aligned.
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_TILE_H_
