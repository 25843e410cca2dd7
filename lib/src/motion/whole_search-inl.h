// The search for a whole-sample vector, for a codec that counts in quarter samples.

#if defined(DCTSIM_SRC_MOTION_WHOLE_SEARCH_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_MOTION_WHOLE_SEARCH_INL_H_
#undef DCTSIM_SRC_MOTION_WHOLE_SEARCH_INL_H_
#else
#define DCTSIM_SRC_MOTION_WHOLE_SEARCH_INL_H_
#endif

#include "motion/descent-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

class WholeSearch {
 public:
  // `source` has the macroblock's luma. Bits are counted against the predicted vector. A
  // block may leave the picture altogether.
  HWY_INLINE WholeSearch(const std::uint8_t* source, const PlaneView& reference, Point index,
                         MotionVector predicted, int bit_weight,
                         std::ptrdiff_t source_stride = kMacroblockSize)
      : area_{kMacroblockSize * index.x, kMacroblockSize * index.y, kMacroblockSize,
              kMacroblockSize},
        matcher_(source, source_stride, At(reference, area_.x, area_.y), reference.stride),
        descent_(matcher_, area_,
                 {-kMacroblockSize, -kMacroblockSize, reference.width + 2 * kMacroblockSize,
                  reference.height + 2 * kMacroblockSize},
                 {predicted.x / 2, predicted.y / 2}, bit_weight) {}

  // Tries the whole samples nearest to three vectors, or to six.
  template <class... Each>
  HWY_INLINE void Guess(Each... vectors) {
    descent_.Guess(std::array{Point{(vectors.x + 2) >> 2, (vectors.y + 2) >> 2}...});
  }

  // Tries every `step`-th whole sample, so many to each side.
  HWY_INLINE void Sweep(Size steps, int step) { descent_.Sweep(steps, step); }

  // Returns the side, on each axis, toward which the match improves.
  HWY_INLINE Point Walk() { return descent_.Walk(); }

  MotionVector vector() const { return {4 * descent_.best().x, 4 * descent_.best().y}; }
  // This and the next come after Walk. To a quarter of a sample, as if the error rose in a V on
  // each axis.
  HWY_INLINE MotionVector Estimate() const {
    const int middle = descent_.error();
    const auto [left, right, up, down] = descent_.around();
    const auto fraction = [middle](int before, int after) {
      const int rise = std::max(std::max(before, after) - middle, 1);
      const int quarters = std::min((4 * std::abs(before - after) + rise) / (2 * rise), 2);
      return before > after ? quarters : -quarters;
    };
    return {vector().x + fraction(left, right), vector().y + fraction(up, down)};
  }
  // Whether no fraction promises that much less error than a vector nearby, on either axis. It goes
  // by a parabola through the errors.
  HWY_INLINE bool GainsLessOver(MotionVector other, int gain) const {
    const auto on_axis = [&](int before, int after, int quarters) DCTSIM_LAMBDA {
      const std::int64_t bend = std::max(before + after - 2 * descent_.error(), 1);
      const std::int64_t slope = bend * quarters - 2 * (before - after);
      return slope * slope < 32 * bend * gain;
    };
    const auto [left, right, up, down] = descent_.around();
    return AllOf(on_axis(left, right, other.x - vector().x),
                 on_axis(up, down, other.y - vector().y));
  }
  Point corner() const { return {area_.x + descent_.best().x, area_.y + descent_.best().y}; }
  int cost() const { return descent_.cost(); }
  HWY_INLINE int deviation() const { return matcher_.Deviation(matcher_.Sum()); }

 private:
  Rect area_;
  Matcher<> matcher_;
  Descent descent_;
};

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_MOTION_WHOLE_SEARCH_INL_H_
