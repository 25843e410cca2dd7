// The kernel codes one tile. There is one for each pairing of a transform and a quantizer.

#ifndef DCTSIM_SRC_KERNEL_KERNEL_H_
#define DCTSIM_SRC_KERNEL_KERNEL_H_

#include <span>

#include "kernel/tile.h"
#include "quantize/quantization.h"

namespace dctsim {

// A quantizer in double precision.
struct Definition {
  Rule (*rule)(BlockKind kind, int index) = nullptr;  // For the coefficient at a row-major index.
  void (*finish)(BlockKind kind,
                 std::span<double> block) = nullptr;  // Optional: amends the values.
};

struct Kernel {
  TileShape shape;
  MakeDivider make_divider = nullptr;
  void (*code)(const Kernel& kernel, const Quantization& quantization, const Tile& tile) = nullptr;
  Definition definition = {};
};

// Transform::kReference: the same path on the same tiles, one block at a time, by the definitions.
Kernel ByDefinition(Kernel kernel, Definition definition);

}  // namespace dctsim

#endif  // DCTSIM_SRC_KERNEL_KERNEL_H_
