// Takes the kernel over a plane, tile by tile.

#ifndef DCTSIM_SRC_KERNEL_PLANE_WALK_H_
#define DCTSIM_SRC_KERNEL_PLANE_WALK_H_

#include <span>

#include "frame/picture.h"
#include "frame/window.h"
#include "kernel/kernel.h"

namespace dctsim {

// Of a tile of 8x8 blocks. Intra blocks get a flat level.
struct Prediction {
  alignas(kMaxVectorBytes) std::array<std::uint8_t, std::size_t{kMaxLanes} * 8 * 8> samples;
  Codings codings;
};

// Builds the predictions of a few tiles at a time, so that one need not wait for its addresses.
class Predictor {
 public:
  static constexpr int kMaxTiles = 8;

  virtual PlaneView reference() const = 0;  // Its rows near each tile are fetched ahead.
  // Of the tile at `corner`, and of those to its right.
  virtual void Predict(Point corner, std::span<Prediction> tiles) const = 0;

 protected:
  ~Predictor() = default;
};

// Sees each tile while it is still in the nearest cache.
class TileObserver {
 public:
  virtual void BeforeTile(Tile& tile) = 0;  // May ask the kernel for the tile's levels.
  virtual void AfterTile(const Tile& tile, const Rect& area) = 0;
  virtual void EndTileRow() = 0;

 protected:
  ~TileObserver() = default;
};

struct PlaneWalk {
  const PicturePlane& plane;
  const Kernel& kernel;
  const Quantization& quantization;
  WindowCopier copier;
  const Predictor* predictor = nullptr;  // P-frames only.
  TileObserver* observer = nullptr;

  // Codes a band of the plane's grid.
  void Code(const Rect& band) const;
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_KERNEL_PLANE_WALK_H_
