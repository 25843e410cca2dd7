// The kernel's path in double precision, from the public definitions.

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

#include "dctsim/quantize.h"
#include "dctsim/transform.h"
#include "kernel.h"

namespace dctsim {
namespace {

Rule RuleFor(Mode mode, BlockKind kind, int index) {
  if (mode == Mode::kThreshold) return Rule::kThreshold;
  if (mode != Mode::kMpeg2) return Rule::kNearest;
  if (kind == BlockKind::kNonIntra) return Rule::kMpeg2NonIntra;
  return index == 0 ? Rule::kNearest : Rule::kMpeg2Intra;
}

// ISO/IEC 13818-2, 7.4.4. A non-intra block of zeros is not coded, so it is exempt.
void ControlMismatch(BlockKind kind, std::span<double> block) {
  const bool coded = kind == BlockKind::kIntra ||
                     std::any_of(block.begin(), block.end(), [](double v) { return v != 0; });
  if (coded && std::lround(std::accumulate(block.begin(), block.end(), 0.0)) % 2 == 0) {
    block.back() = static_cast<double>(std::lround(block.back()) ^ 1);
  }
}

void QuantizeBlock(const Kernel& kernel, const Quantization& quantization, const Tile& tile,
                   int lane, std::span<double> block) {
  const BlockKind kind =
      (tile.codings.intra >> lane & 1) != 0 ? BlockKind::kIntra : BlockKind::kNonIntra;
  const StepSet& set = kind == BlockKind::kIntra ? quantization.intra : quantization.non_intra;
  if ((tile.codings.skipped >> lane & 1) != 0) std::fill(block.begin(), block.end(), 0);
  const auto quantize = [&](int index) {
    const Quantized result =
        Quantize(RuleFor(kernel.mode, kind, index), block[index], RealStep(set.steps[index]));
    block[index] = result.value;
    return static_cast<std::int16_t>(result.level);
  };
  for (int slot = 0; slot < std::ssize(block) / 2; ++slot) {
    const IndexPair index = CoefficientsIn(kernel.shape.block, slot);
    const Pair levels = {quantize(index.low), quantize(index.high)};
    if (tile.levels != nullptr) tile.levels[slot * kernel.shape.lanes() + lane] = levels;
  }
  if (kernel.mode == Mode::kMpeg2) ControlMismatch(kind, block);
}

}  // namespace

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

}  // namespace dctsim
