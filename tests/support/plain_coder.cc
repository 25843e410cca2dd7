#include "support/plain_coder.h"

#include <algorithm>
#include <cmath>

#include "dctsim/transform.h"

namespace dctsim::test {

Block BasisFunction(int n, int index) {
  Block block(static_cast<std::size_t>(n) * n);
  block[index] = 1;
  InverseDct(n, block, block);
  return block;
}

Plane CodeBlocks(const Plane& plane, int n, const std::function<Block(Block)>& code) {
  Plane result = plane;
  for (int top = 0; top < plane.height; top += n) {
    for (int left = 0; left < plane.width; left += n) {
      const Plane source = Crop(plane, left, top, n, n);
      Block block(source.samples.begin(), source.samples.end());
      for (double& sample : block) sample -= 128;
      block = code(block);
      for (int y = 0; y < std::min(n, plane.height - top); ++y) {
        for (int x = 0; x < std::min(n, plane.width - left); ++x) {
          result.at(left + x, top + y) = static_cast<std::uint8_t>(
              std::lround(std::clamp(block[y * n + x] + 128, 0.0, 255.0)));
        }
      }
    }
  }
  return result;
}

Block ThroughTransform(const Block& samples, const Settings& settings,
                       const std::function<void(Block&)>& quantize) {
  std::vector<std::int16_t> whole(samples.begin(), samples.end());
  std::vector<std::int32_t> fixed(samples.size());
  ForwardDct(settings.transform, settings.block_size, whole, fixed);
  Block coefficients(fixed.begin(), fixed.end());
  for (double& value : coefficients) value /= 1 << kFractionBits;
  quantize(coefficients);
  std::ranges::transform(coefficients, fixed.begin(), [](double value) {
    return static_cast<std::int32_t>(value * (1 << kFractionBits));
  });
  InverseDct(settings.transform, settings.block_size, fixed, whole);
  return {whole.begin(), whole.end()};
}

}  // namespace dctsim::test
