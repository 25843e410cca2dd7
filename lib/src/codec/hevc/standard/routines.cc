#include "codec/hevc/standard/routines.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/hevc/standard/routines.cc"
#include <hwy/foreach_target.h>

#include "codec/hevc/standard/edge_filter-inl.h"
#include "codec/hevc/standard/interpolate-inl.h"
#include "codec/hevc/standard/intra_prediction-inl.h"
#include "codec/hevc/standard/offsets-inl.h"
#include "codec/hevc/standard/transform-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::hevc::HWY_NAMESPACE {
namespace {

const Routines* TargetRoutines() {
  static constexpr Routines kRoutines = {
      Smooth,      PredictIntra,     Interpolate<16>,   Interpolate<8>,
      Reconstruct, FilterEdge<true>, FilterEdge<false>, AddEdgeOffsets};
  return &kRoutines;
}

}  // namespace
}  // namespace dctsim::hevc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dctsim::hevc {

HWY_EXPORT(TargetRoutines);

const Routines& ChooseRoutines(Target target) {
  return *target.Select(HWY_DISPATCH_TABLE(TargetRoutines))();
}

}  // namespace dctsim::hevc
#endif
