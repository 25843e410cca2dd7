#include "codec/mpeg2/kernels.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace dctsim::mpeg2 {
namespace {

Rule RuleFor(BlockKind kind, int index) {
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

}  // namespace

Kernel ChooseKernel(Target target, Transform transform, FrameType type) {
  const Kernel kernel =
      (type == FrameType::kIntra ? IntraKernel : PredictedKernel)(target, transform);
  return transform == Transform::kReference ? ByDefinition(kernel, {RuleFor, ControlMismatch})
                                            : kernel;
}

}  // namespace dctsim::mpeg2
