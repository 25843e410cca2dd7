#include "motion/half_search.h"

#include <algorithm>

#include "frame/prefetcher.h"
#include "motion/stillness.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "motion/half_search.cc"
#include <hwy/foreach_target.h>

#include "motion/descent-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {
namespace {

template <int kRows>
HWY_INLINE MacroblockMotion Decide(const MotionSearch& search, const WindowCopier& copier,
                                   const Window& source, Point index, bool above_is_decided) {
  const Matcher<kRows> matcher(source.data, source.stride,
                               At(search.reference, source.area.x, source.area.y),
                               search.reference.stride);
  const int sum = matcher.Sum();
  const int deviation = matcher.Deviation(sum);
  MacroblockMotion result = {.signature = sum << 14 ^ deviation};
  if (search.same_settings &&
      StandsStill(search.picture, index, copier, search.previous.at(index.x, index.y), result)) {
    result.coding = Coding::kSkip;
    return result;
  }

  const Size count = search.motion.size();
  const Point next = {std::min(index.x + 1, count.width - 1),
                      std::min(index.y + 1, count.height - 1)};
  const MotionVector left =
      index.x > 0 ? search.motion.at(index.x - 1, index.y).vector : MotionVector{};
  Descent descent(matcher, source.area, search.bounds, left, search.qscale);

  const MotionVector above = above_is_decided
                                 ? search.motion.at(next.x, index.y - 1).vector
                                 : search.previous.at(index.x, std::max(index.y - 1, 0)).vector;
  descent.Guess({left, above, search.previous.at(next.x, next.y).vector});
  // A guess that is off by about one in each sample, and far less than a step, is good enough.
  if (descent.cost() > std::min(40 * search.qscale, 320)) descent.Refine(descent.Walk());

  // An intra macroblock pays for DC levels and a longer header.
  constexpr int kIntraBits = 16;
  result.vector = descent.best();
  result.error = static_cast<std::uint16_t>(std::min(descent.cost(), 0xFFFF));
  result.coding =
      deviation + kIntraBits * search.qscale < descent.cost() ? Coding::kIntra : Coding::kInter;
  return result;
}

template <int kRows>
void SearchRows(const MotionSearch& search, int band) {
  constexpr int kFetched = 4;  // Macroblocks at a time.
  const WindowCopier copier = ChooseWindowCopier(search.target);
  const PicturePlane& luma = search.picture.planes[0];
  const Rect rows = search.picture.BandOf(0, band);
  MacroblockSamples staging;
  for (int y = rows.y; y < rows.y + rows.height; y += kMacroblockSize) {
    Prefetcher<Access::kRead> source_prefetcher(
        luma.view, {0, y, kFetched * kMacroblockSize, kMacroblockSize});
    Prefetcher<Access::kRead> reference_prefetcher(
        search.reference,
        {0, y + kMacroblockSize / 2, kFetched * kMacroblockSize, kMacroblockSize});
    for (int x = rows.x; x < rows.x + rows.width; x += kMacroblockSize) {
      if ((x - rows.x) % (kFetched * kMacroblockSize) == 0) {
        source_prefetcher.Advance();
        reference_prefetcher.Advance();
      }
      const Rect area = {x, y, kMacroblockSize, kMacroblockSize};
      const Window source = copier.Open(luma.view, area, staging.data());
      const Point index = {(x - luma.grid.x) / kMacroblockSize,
                           (y - luma.grid.y) / kMacroblockSize};
      search.motion.at(index.x, index.y) = Decide<kRows>(search, copier, source, index, y > rows.y);
    }
  }
}

void SearchBand(const MotionSearch& search, int band) {
  (search.all_rows ? SearchRows<kMacroblockSize> : SearchRows<kMacroblockSize / 2>)(search, band);
}

}  // namespace
}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dctsim {

HWY_EXPORT(SearchBand);

void MotionSearch::DecideBand(int band) const {
  target.Select(HWY_DISPATCH_TABLE(SearchBand))(*this, band);
}

void MotionSearch::RefreshAtSceneCut() const {
  const auto intra = std::count_if(
      motion.begin(), motion.end(),
      [](const MacroblockMotion& macroblock) { return macroblock.coding == Coding::kIntra; });
  if (3 * intra <= 2 * (motion.end() - motion.begin())) return;
  for (MacroblockMotion& macroblock : motion) macroblock.coding = Coding::kIntra;
}

}  // namespace dctsim
#endif
