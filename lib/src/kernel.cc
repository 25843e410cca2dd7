// Composes the kernels, for each SIMD target.

#include "kernel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernel.cc"
#include <hwy/foreach_target.h>

#include "kernel-inl.h"
#include "quantize/mpeg2-inl.h"
#include "quantize/nearest-inl.h"
#include "quantize/threshold-inl.h"
#include "transform/chen-inl.h"
#include "transform/even_odd-inl.h"
#include "transform/graph-inl.h"
#include "transform/llm-inl.h"
#include "transform/llm_coarse-inl.h"
#include "transform/matrix-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {
namespace {

template <class Encoder, class Quantizer, class Decoder, FrameType kType = FrameType::kIntra>
Kernel Compose(Mode mode) {
  return {mode, ShapeOf(Encoder::kSize, kLanes), Quantizer::MakeDivider,
          CodeTile<Encoder, Quantizer, Decoder, kType>};
}

template <class Encoder, class Decoder = Encoder>
Kernel ChooseQuantizer(Mode mode, FrameType type) {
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
  const int n = BlockSizeOf(settings);
  const Mode mode = settings.mode;
  if (n == 4) return ChooseQuantizer<MatrixTransform<EvenOdd<4>>>(mode, type);
  if (n == 16) return ChooseQuantizer<MatrixTransform<EvenOdd<16>>>(mode, type);
  if (n == 32) return ChooseQuantizer<MatrixTransform<EvenOdd<32>>>(mode, type);
  if (settings.transform == Transform::kChen) {
    return ChooseQuantizer<GraphTransform<Chen>>(mode, type);
  }
  if (settings.transform == Transform::kLlmCoarse) {
    return ChooseQuantizer<MatrixTransform<Llm>, GraphTransform<LlmCoarse>>(mode, type);
  }
  return ChooseQuantizer<MatrixTransform<Llm>>(mode, type);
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
