#include "codec/jpeg/kernels.h"

namespace dctsim::jpeg {
namespace {

Kernel FixedPointKernel(Target target, const Settings& settings) {
  if (settings.block_size == BlockSize::k4) return Kernel4x4(target, settings);
  if (settings.block_size == BlockSize::k16) return Kernel16x16(target, settings);
  if (settings.block_size == BlockSize::k32) return Kernel32x32(target, settings);
  return Kernel8x8(target, settings);
}

template <Rule kRule>
constexpr Definition kThroughout = {[](BlockKind /*kind*/, int /*index*/) { return kRule; }};

}  // namespace

Kernel ChooseKernel(Target target, const Settings& settings) {
  const Kernel kernel = FixedPointKernel(target, settings);
  if (settings.transform != Transform::kReference) return kernel;
  return ByDefinition(kernel, settings.mode == Mode::kThreshold ? kThroughout<Rule::kThreshold>
                                                                : kThroughout<Rule::kNearest>);
}

}  // namespace dctsim::jpeg
