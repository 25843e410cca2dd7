#include "codec/mpeg4/encoder/kernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/mpeg4/encoder/kernels.cc"
#include <hwy/foreach_target.h>

#include "codec/mpeg4/encoder/quantizer-inl.h"
#include "codec/mpeg4/standard/simple_idct-inl.h"
#include "kernel/kernel-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::mpeg4::HWY_NAMESPACE {
namespace {

Kernel ComposeKernel(Transform transform) {
  constexpr FrameType kType = FrameType::kPredicted;
  if (transform == Transform::kChen) return Compose<Quantizer, kType>(Algorithms<Chen>{});
  if (transform == Transform::kLlmCoarse) {
    return Compose<Quantizer, kType>(Algorithms<Llm, LlmCoarse>{});
  }
  return {ShapeOf(8, kLanes), Quantizer::MakeDivider,
          CodeTile<OnTile<Llm>, Quantizer, SimpleIdct, kType>};
}

}  // namespace
}  // namespace dctsim::mpeg4::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dctsim::mpeg4 {

HWY_EXPORT(ComposeKernel);

Kernel ChooseKernel(Target target, Transform transform) {
  const Kernel kernel = target.Select(HWY_DISPATCH_TABLE(ComposeKernel))(transform);
  const auto rule = [](BlockKind kind, int index) {
    return kind != BlockKind::kIntra ? Rule::kH263NonIntra
           : index == 0              ? Rule::kNearest
                                     : Rule::kH263Intra;
  };
  return transform == Transform::kReference ? ByDefinition(kernel, {rule}) : kernel;
}

}  // namespace dctsim::mpeg4
#endif
