// Follows a macroblock of the source before into this one, and judges how much of it lives on.

#if defined(DCTSIM_SRC_PLANNING_INTER_COSTS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_PLANNING_INTER_COSTS_INL_H_
#undef DCTSIM_SRC_PLANNING_INTER_COSTS_INL_H_
#else
#define DCTSIM_SRC_PLANNING_INTER_COSTS_INL_H_
#endif

#include <algorithm>

#include "frame/window.h"
#include "motion/descent-inl.h"
#include "planning/coarse_cost-inl.h"
#include "planning/survey.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

// The samples near where `vector` says that the macroblock went.
class Vicinity {
 public:
  HWY_INLINE Vicinity(const WindowCopier& copier, const PicturePlane& luma, Rect area,
                      MotionVector vector)
      : area_{area.x - vector.x / 4, area.y - vector.y / 4, area.width, area.height} {
    const Window window = copier.Open(
        luma.view, {area_.x - kReach - 1, area_.y - kReach - 1, kSide, kSide}, staging_.data());
    origin_ = window.data + (kReach + 1) * (window.stride + 1);
    stride_ = window.stride;
  }

  // In the middle.
  HWY_INLINE int ErrorOf(const Probe& probe) const { return MatcherFor(probe).Error(0); }

  // At the best match.
  ProbeCosts CostsOf(const Probe& probe) const {
    const Matcher<> matcher = MatcherFor(probe);
    Descent descent(matcher, area_, {area_.x - kReach, area_.y - kReach, kSide - 2, kSide - 2}, {},
                    0);
    const Descent::Match match = descent.Refined(descent.Walk());
    return {
        .inter_before =
            CoarseBlock(probe.data(), kMacroblockSize).CostGiven({origin_, stride_, match.vector}) +
            kLeastInterCost,
        .residue = match.cost};
  }

 private:
  static constexpr int kReach = 4;
  static constexpr int kSide = kMacroblockSize + 2 * (kReach + 1);

  HWY_INLINE Matcher<> MatcherFor(const Probe& probe) const {
    return {probe.data(), kMacroblockSize, origin_, stride_};
  }

  Rect area_;
  const std::uint8_t* origin_;
  std::ptrdiff_t stride_;
  std::array<std::uint8_t, std::size_t{kSide} * kSide> staging_;
};

// The vector and the weight were found against the reference, whose damage can mislead both. A
// still scene would then pass for a busy one, and get a coarser step and yet more damage. So each
// counts only if the sources bear it out.
inline ProbeCosts InterCosts(const WindowCopier& copier, const PicturePlane& luma, Rect area,
                             MotionVector vector, const Probe& before, Weight weight) {
  const Vicinity moved(copier, luma, area, vector);
  const Probe* best = &before;
  Probe weighted;
  if (weight != Weight{}) {
    std::ranges::transform(before, weighted.begin(),
                           [weight](std::uint8_t sample) { return weight.Apply(sample); });
    if (moved.ErrorOf(weighted) < moved.ErrorOf(before)) best = &weighted;
  }
  if (vector != MotionVector{}) {
    const Vicinity unmoved(copier, luma, area, {});
    if (unmoved.ErrorOf(before) < moved.ErrorOf(*best)) return unmoved.CostsOf(before);
  }
  return moved.CostsOf(*best);
}

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_PLANNING_INTER_COSTS_INL_H_
