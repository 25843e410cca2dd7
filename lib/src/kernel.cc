// Composes the kernels, for each SIMD target.

#include "kernel.h"

#include <type_traits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernel.cc"
#include <hwy/foreach_target.h>

#include "kernel-inl.h"
#include "quantize/mpeg2-inl.h"
#include "quantize/nearest-inl.h"
#include "quantize/threshold-inl.h"
#include "transform/algorithms-inl.h"
#include "transform/graph-inl.h"
#include "transform/matrix-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {
namespace {

template <class Algorithm>
concept HasBasis = requires {
  Algorithm::MakeBasis();
};

template <class Algorithm>
using OnTile =
    std::conditional_t<HasBasis<Algorithm>, MatrixTransform<Algorithm>, GraphTransform<Algorithm>>;

template <class Encoder, class Quantizer, class Decoder, FrameType kType = FrameType::kIntra>
Kernel Compose(Mode mode) {
  return {mode, ShapeOf(Encoder::kSize, kLanes), Quantizer::MakeDivider,
          CodeTile<Encoder, Quantizer, Decoder, kType>};
}

template <class Forward, class Inverse>
Kernel ChooseQuantizer(Algorithms<Forward, Inverse> /*unused*/, Mode mode, FrameType type) {
  using Encoder = OnTile<Forward>;
  using Decoder = OnTile<Inverse>;
  constexpr int kSize = Encoder::kSize;
  if constexpr (kSize == 8) {
    if (type == FrameType::kPredicted) {
      return Compose<Encoder, Mpeg2Quantizer<true>, Decoder, FrameType::kPredicted>(mode);
    }
    if (mode == Mode::kMpeg2) return Compose<Encoder, Mpeg2Quantizer<false>, Decoder>(mode);
  }
  if (mode == Mode::kThreshold) return Compose<Encoder, ThresholdQuantizer<kSize>, Decoder>(mode);
  return Compose<Encoder, NearestQuantizer<kSize>, Decoder>(mode);
}

Kernel ChooseTransform(const Settings& settings, FrameType type) {
  return WithAlgorithms(settings.transform, BlockSizeOf(settings), [&](auto algorithms) {
    return ChooseQuantizer(algorithms, settings.mode, type);
  });
}

}  // namespace
}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dctsim {

HWY_EXPORT(ChooseTransform);

Kernel ChooseKernel(Target target, const Settings& settings, FrameType type) {
  Kernel kernel = target.Select(HWY_DISPATCH_TABLE(ChooseTransform))(settings, type);
  if (settings.transform == Transform::kReference) kernel.code = CodeTileByDefinition;
  return kernel;
}

}  // namespace dctsim
#endif
