// The kernel's path in double precision, from the public definitions.

#include <algorithm>
#include <cmath>
#include <span>

#include "dctsim/quantize.h"
#include "dctsim/transform.h"
#include "kernel/kernel.h"
#include "transform/slots.h"

namespace dctsim {
namespace {

void QuantizeBlock(const Kernel& kernel, const Quantization& quantization, const Tile& tile,
                   int lane, std::span<double> block) {
  const BlockKind kind =
      (tile.codings.intra >> lane & 1) != 0 ? BlockKind::kIntra : BlockKind::kNonIntra;
  const StepSet& set = kind == BlockKind::kIntra ? quantization.intra : quantization.non_intra;
  if ((tile.codings.skipped >> lane & 1) != 0) std::fill(block.begin(), block.end(), 0);
  const auto quantize = [&](int index) {
    const Quantized result =
        Quantize(kernel.definition.rule(kind, index), block[index], RealStep(set.steps[index]));
    block[index] = result.value;
    return static_cast<std::int16_t>(result.level);
  };
  for (int slot = 0; slot < std::ssize(block) / 2; ++slot) {
    const IndexPair index = CoefficientsIn(kernel.shape.block, slot);
    const Pair levels = {quantize(index.low), quantize(index.high)};
    if (tile.levels != nullptr) tile.levels[slot * kernel.shape.lanes() + lane] = levels;
  }
  if (kernel.definition.finish != nullptr) kernel.definition.finish(kind, block);
}

void CodeTileByDefinition(const Kernel& kernel, const Quantization& quantization,
                          const Tile& tile) {
  const TileShape& shape = kernel.shape;
  const int n = shape.block;
  std::array<double, kMaxCoefficients> storage;
  const std::span<double> block(storage.data(), static_cast<std::size_t>(n) * n);

  for (int lane = 0; lane < shape.lanes(); ++lane) {
    const int left = shape.BlockIn(lane).x * n;
    const int top = shape.BlockIn(lane).y * n;
    const auto for_each_sample = [&](auto visit) {
      for (int y = 0; y < n; ++y) {
        for (int x = 0; x < n; ++x) {
          const int prediction = tile.prediction == nullptr
                                     ? 128
                                     : tile.prediction[(top + y) * shape.width() + left + x];
          visit(tile.samples[(top + y) * tile.stride + left + x], prediction, block[y * n + x]);
        }
      }
    };
    for_each_sample([](int sample, int prediction, double& value) { value = sample - prediction; });
    ForwardDct(n, block, block);
    QuantizeBlock(kernel, quantization, tile, lane, block);
    InverseDct(n, block, block);
    for_each_sample([](std::uint8_t& sample, int prediction, double value) {
      sample = static_cast<std::uint8_t>(std::lround(std::clamp(value + prediction, 0.0, 255.0)));
    });
  }
}

}  // namespace

Kernel ByDefinition(Kernel kernel, Definition definition) {
  kernel.code = CodeTileByDefinition;
  kernel.definition = definition;
  return kernel;
}

}  // namespace dctsim
