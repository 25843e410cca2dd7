// Half-sample prediction, as ISO/IEC 13818-2, 7.6.4 defines it.

#if defined(DCTSIM_SRC_CODEC_MPEG2_INTERPOLATE_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_MPEG2_INTERPOLATE_INL_H_
#undef DCTSIM_SRC_CODEC_MPEG2_INTERPOLATE_INL_H_
#else
#define DCTSIM_SRC_CODEC_MPEG2_INTERPOLATE_INL_H_
#endif

#include "codec/mpeg2/motion_field.h"
#include "frame/geometry.h"
#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::mpeg2::HWY_NAMESPACE {

using namespace dctsim::HWY_NAMESPACE;

// Calls visit(y, row) for each row of the prediction of the kWidth x height block at `at`. The
// vector is in half samples of this plane.
template <int kWidth, class Visitor>
HWY_INLINE void Interpolate(const PlaneView& reference, Point at, int height, MotionVector vector,
                            const Visitor& visit) {
  const hn::FixedTag<std::uint8_t, kWidth> tag;
  const std::ptrdiff_t stride = reference.stride;
  const std::uint8_t* row =
      reference.data + (at.y + (vector.y >> 1)) * stride + (at.x + (vector.x >> 1));
  const bool between_columns = (vector.x & 1) != 0;
  const bool between_rows = (vector.y & 1) != 0;

  if (between_columns && between_rows) {
    // (a + b + c + d + 2) / 4 is the mean of two means, less one where both steps rounded up.
    auto upper = hn::AverageRound(hn::LoadU(tag, row), hn::LoadU(tag, row + 1));
    auto upper_odd = hn::LoadU(tag, row) ^ hn::LoadU(tag, row + 1);
    HWY_UNROLL(4)
    for (int y = 0; y < height; ++y) {
      row += stride;
      const auto lower = hn::AverageRound(hn::LoadU(tag, row), hn::LoadU(tag, row + 1));
      const auto lower_odd = hn::LoadU(tag, row) ^ hn::LoadU(tag, row + 1);
      const auto excess = (upper_odd | lower_odd) & (upper ^ lower) & hn::Set(tag, 1);
      visit(y, hn::AverageRound(upper, lower) - excess);
      upper = lower;
      upper_odd = lower_odd;
    }
  } else if (between_columns || between_rows) {
    const std::ptrdiff_t other = between_columns ? 1 : stride;
    HWY_UNROLL(8)
    for (int y = 0; y < height; ++y, row += stride) {
      visit(y, hn::AverageRound(hn::LoadU(tag, row), hn::LoadU(tag, row + other)));
    }
  } else {
    HWY_UNROLL(8)
    for (int y = 0; y < height; ++y, row += stride) visit(y, hn::LoadU(tag, row));
  }
}

}  // namespace dctsim::mpeg2::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_MPEG2_INTERPOLATE_INL_H_
