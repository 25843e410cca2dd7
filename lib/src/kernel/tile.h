// A tile: the neighbouring blocks that the kernel codes at once, one in each lane (simd/pairs.h).

#ifndef DCTSIM_SRC_KERNEL_TILE_H_
#define DCTSIM_SRC_KERNEL_TILE_H_

#include <cstddef>
#include <cstdint>

#include "frame/block.h"
#include "frame/geometry.h"
#include "quantize/quantization.h"
#include "simd/pairs.h"

namespace dctsim {

inline constexpr int kMaxTileSamples = kMaxLanes * kMaxCoefficients;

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

// One call's work for the kernel.
struct Tile {
  std::uint8_t* samples = nullptr;  // Coded in place.
  std::ptrdiff_t stride = 0;
  // P-frames only, with rows as long as the tile is wide. Under an intra block it is flat.
  const std::uint8_t* prediction = nullptr;
  Codings codings = {};
  // P-frames only. The kernel keeps here whether the tile before had flat rows, and if so it looks
  // for them first. That changes nothing but the time.
  bool* after_flat = nullptr;
  Pair* levels = nullptr;  // If set, receives the levels: slot by slot, vector-aligned.
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_KERNEL_TILE_H_
