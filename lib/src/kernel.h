// The kernel codes one tile. There is one for each pairing of a transform and a quantizer.

#ifndef DCTSIM_SRC_KERNEL_H_
#define DCTSIM_SRC_KERNEL_H_

#include "dctsim/report.h"
#include "quantize/quantization.h"
#include "simd/target.h"
#include "tile.h"

namespace dctsim {

struct Kernel {
  Mode mode = Mode::kJpeg;
  TileShape shape;
  MakeDivider make_divider = nullptr;
  void (*code)(const Kernel& kernel, const Quantization& quantization, const Tile& tile) = nullptr;
};

Kernel ChooseKernel(Target target, const Settings& settings, FrameType type);

// Transform::kReference: the same path, one block at a time, by the definitions.
void CodeTileByDefinition(const Kernel& kernel, const Quantization& quantization, const Tile& tile);

}  // namespace dctsim

#endif  // DCTSIM_SRC_KERNEL_H_
