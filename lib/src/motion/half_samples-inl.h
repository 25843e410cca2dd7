// Half-sample prediction, as ISO/IEC 13818-2, 7.6.4 and 14496-2, 7.6.2 define it.

#if defined(DCTSIM_SRC_MOTION_HALF_SAMPLES_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_MOTION_HALF_SAMPLES_INL_H_
#undef DCTSIM_SRC_MOTION_HALF_SAMPLES_INL_H_
#else
#define DCTSIM_SRC_MOTION_HALF_SAMPLES_INL_H_
#endif

#include "frame/geometry.h"
#include "motion/motion_field.h"
#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

// Calls visit(y, row) for each row of the prediction of the kWidth x height block at `at`. The
// vector is in half samples of this plane.
// To round down is to round up the negative picture.
template <int kWidth, bool kRoundsDown, class Visitor>
HWY_INLINE void Interpolate(const PlaneView& reference, Point at, int height, MotionVector vector,
                            const Visitor& visitor) {
  const hn::FixedTag<std::uint8_t, kWidth> tag;
  const auto flip = [](auto samples)
                        DCTSIM_LAMBDA { return kRoundsDown ? hn::Not(samples) : samples; };
  const auto load = [&](const std::uint8_t* from)
                        DCTSIM_LAMBDA { return flip(hn::LoadU(tag, from)); };
  const auto visit = [&](int y, auto samples) DCTSIM_LAMBDA { visitor(y, flip(samples)); };
  const std::ptrdiff_t stride = reference.stride;
  const std::uint8_t* row =
      reference.data + (at.y + (vector.y >> 1)) * stride + (at.x + (vector.x >> 1));
  const bool between_columns = (vector.x & 1) != 0;
  const bool between_rows = (vector.y & 1) != 0;

  if (between_columns && between_rows) {
    // (a + b + c + d + 2) / 4 is the mean of two means, less one where both steps rounded up.
    auto upper = hn::AverageRound(load(row), load(row + 1));
    auto upper_odd = load(row) ^ load(row + 1);
    DCTSIM_UNROLL(4)
    for (int y = 0; y < height; ++y) {
      row += stride;
      const auto lower = hn::AverageRound(load(row), load(row + 1));
      const auto lower_odd = load(row) ^ load(row + 1);
      const auto excess = (upper_odd | lower_odd) & (upper ^ lower) & hn::Set(tag, 1);
      visit(y, hn::AverageRound(upper, lower) - excess);
      upper = lower;
      upper_odd = lower_odd;
    }
  } else if (between_columns || between_rows) {
    const std::ptrdiff_t other = between_columns ? 1 : stride;
    DCTSIM_UNROLL(8)
    for (int y = 0; y < height; ++y, row += stride) {
      visit(y, hn::AverageRound(load(row), load(row + other)));
    }
  } else {
    DCTSIM_UNROLL(8)
    for (int y = 0; y < height; ++y, row += stride) visit(y, load(row));
  }
}

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_MOTION_HALF_SAMPLES_INL_H_
