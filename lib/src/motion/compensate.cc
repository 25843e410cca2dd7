#include "motion/compensate.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "motion/compensate.cc"
#include <hwy/foreach_target.h>

#include "motion/half_samples-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {
namespace {

// A macroblock covers kWidth x kHeight samples of this plane.
template <int kWidth, int kHeight, bool kRoundsDown = false>
Codings PredictMacroblocks(const Compensator& compensator, const Window& window) {
  constexpr TileShape kShape = ShapeOf(8, kLanes);
  constexpr std::ptrdiff_t kStride = kShape.width();
  constexpr LaneSet kUpperBlocks = kWidth == 16 ? 0b11 : 0b1;
  constexpr LaneSet kBlocks = kUpperBlocks | (kHeight == 16 ? kUpperBlocks << 2 : 0);
  const hn::FixedTag<std::uint8_t, kWidth> tag;
  const Rect grid = compensator.plane().grid;
  const Size count = compensator.motion().size();
  const Point first = {(window.area.x - grid.x) / kWidth, (window.area.y - grid.y) / kHeight};

  Codings codings = {.intra = 0};
  for (int top = 0; top < kShape.height(); top += kHeight) {
    for (int left = 0; left < kShape.width(); left += kWidth) {
      std::uint8_t* const to = window.data + top * kStride + left;
      const Point index = {first.x + left / kWidth, first.y + top / kHeight};
      const bool exists = index.x < count.width && index.y < count.height;
      const Coding coding =
          exists ? compensator.motion().at(index.x, index.y).coding : Coding::kSkip;
      const LaneSet blocks = kBlocks << kShape.LaneAt({left / 8, top / 8});
      if (coding == Coding::kSkip) codings.skipped |= blocks;
      if (coding == Coding::kIntra) codings.intra |= blocks;
      if (!exists || coding == Coding::kIntra) {
        for (int y = 0; y < kHeight; ++y) {
          hn::StoreU(hn::Set(tag, compensator.rules().intra_level), tag, to + y * kStride);
        }
        continue;
      }
      // ISO/IEC 13818-2, 7.6.3.7, and 14496-2, 7.6.4: a subsampled direction halves the vector.
      const auto scaled = [&](int luma, int side) {
        return side == 16                           ? luma
               : compensator.rules().favours_halves ? luma >> 1 | (luma & 1)
                                                    : luma / 2;
      };
      const MotionVector luma = compensator.motion().at(index.x, index.y).vector;
      Interpolate<kWidth, kRoundsDown>(
          compensator.reference(), {window.area.x + left, window.area.y + top}, kHeight,
          {scaled(luma.x, kWidth), scaled(luma.y, kHeight)},
          [=](int y, auto row) HWY_ATTR { hn::StoreU(row, tag, to + y * kStride); });
    }
  }
  return codings;
}

Codings PredictTile(const Compensator& compensator, const Window& window) {
  const Subsampling subsampling = compensator.plane().subsampling;
  // Only a codec that is always 4:2:0 does.
  if (compensator.rules().rounds_down) {
    return (subsampling.y == 2 ? PredictMacroblocks<8, 8, true>
                               : PredictMacroblocks<16, 16, true>)(compensator, window);
  }
  if (subsampling.y == 2) return PredictMacroblocks<8, 8>(compensator, window);
  if (subsampling.x == 2) return PredictMacroblocks<8, 16>(compensator, window);
  return PredictMacroblocks<16, 16>(compensator, window);
}

}  // namespace
}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dctsim {

HWY_EXPORT(PredictTile);

Codings Compensator::Predict(const Window& window) const {
  return target_.Select(HWY_DISPATCH_TABLE(PredictTile))(*this, window);
}

}  // namespace dctsim
#endif
