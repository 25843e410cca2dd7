#include "motion/half_search.h"

#include <algorithm>

#include "frame/prefetcher.h"
#include "motion/stillness.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "motion/half_search.cc"
#include <hwy/foreach_target.h>

#include "motion/convoy-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {
namespace {

// Each row of a stripe is a lane of a convoy.
template <int kRows>
class StripeSearch {
 public:
  HWY_INLINE StripeSearch(const MotionSearch& search, int top)
      : convoy_(search.bounds, search.qscale),
        search_(search),
        luma_(search.picture.planes[0]),
        copier_(ChooseWindowCopier(search.target)),
        count_(search.motion.size()),
        top_(top) {}

  HWY_INLINE void Run() {
    const int rows = std::min(kConvoy, count_.height - top_);
    for (int x = 0; x < kAhead; ++x) {
      for (int lane = 0; lane < rows; ++lane) Fetch({x, top_ + lane});
    }
    // A guess that is off by about one in each sample, and far less than a step, is good enough.
    const int enough = std::min(40 * search_.qscale, 320);
    for (int step = 0; step < count_.width + kLag; ++step) {
      for (int lane = 0; lane < rows; ++lane) {
        const Point index = IndexAt(step, lane);
        if (index.x < 0 || index.x >= count_.width) continue;
        Fetch({index.x + kAhead, index.y});
        Begin(lane, index);
      }
      ForEachLane(convoy_.Search(enough),
                  [&](int lane) DCTSIM_LAMBDA { End(lane, IndexAt(step, lane)); });
    }
  }

 private:
  // An odd row looks to the macroblock above and to the right. An even one takes the last picture's
  // vector in its place, so that pairs of rows can be searched in any order.
  static constexpr int kLag = 2;
  static constexpr int kAhead = 8;

  Point IndexAt(int step, int lane) const { return {step - kLag * (lane & 1), top_ + lane}; }

  Point CornerOf(Point index) const {
    return {luma_.grid.x + kMacroblockSize * index.x, luma_.grid.y + kMacroblockSize * index.y};
  }

  // Its decisions, and a quarter of the lines that four macroblocks share.
  HWY_INLINE void Fetch(Point index) const {
    if (index.x < count_.width) {
      FetchObject(search_.previous.at(index.x, index.y));
      FetchObject(search_.motion.at(index.x, index.y));
    }
    const Point corner = CornerOf({index.x & ~3, index.y});
    const int y = corner.y + 4 * (index.x & 3);
    if (corner.x >= luma_.view.width || y < 0 || y + 4 > luma_.view.height) return;
    for (const PlaneView* const plane : {&luma_.view, &search_.reference}) {
      const std::uint8_t* const first = At(*plane, std::max(corner.x, 0), y);
      Repeat<4, true>(
          [&](int i) DCTSIM_LAMBDA { Prefetcher<Access::kRead>::Fetch(first[i * plane->stride]); });
    }
  }

  HWY_INLINE void Begin(int lane, Point index) {
    const Point corner = CornerOf(index);
    const Window source = copier_.Open(
        luma_.view, {corner.x, corner.y, kMacroblockSize, kMacroblockSize}, staging_.data());
    Matcher<kRows>& matcher = convoy_.matcher(lane);
    matcher.Take(source.data, source.stride, At(search_.reference, corner.x, corner.y),
                 search_.reference.stride);
    const int sum = matcher.Sum();
    deviations_[lane] = matcher.Deviation(sum);
    MacroblockMotion* const own = &search_.motion.at(index.x, index.y);
    const MacroblockMotion* const before = &search_.previous.at(index.x, index.y);
    *own = {.signature = sum << 14 ^ deviations_[lane]};
    if (search_.same_settings && StandsStill(search_.picture, index, copier_, *before, *own)) {
      own->coding = Coding::kSkip;
      return;
    }

    const int right = index.x + 1 < count_.width ? 1 : 0;
    const int below = index.y + 1 < count_.height ? count_.width : 0;
    const MacroblockMotion& above =
        (lane & 1) != 0 ? own[right - count_.width] : before[index.y > 0 ? -count_.width : 0];
    convoy_.Join(lane, corner,
                 {index.x > 0 ? own[-1].vector : MotionVector{}, above.vector,
                  before[right + below].vector});
  }

  HWY_INLINE void End(int lane, Point index) const {
    // An intra macroblock pays for DC levels and a longer header.
    constexpr int kIntraBits = 16;
    const int cost = convoy_.cost(lane);
    MacroblockMotion& own = search_.motion.at(index.x, index.y);
    own.vector = convoy_.best(lane);
    own.error = static_cast<std::uint16_t>(std::min(cost, 0xFFFF));
    own.coding =
        deviations_[lane] + kIntraBits * search_.qscale < cost ? Coding::kIntra : Coding::kInter;
  }

  Convoy<kRows> convoy_;
  const MotionSearch search_;
  const PicturePlane luma_;
  WindowCopier copier_;
  Size count_;
  int top_;
  std::array<int, kConvoy> deviations_ = {};
  MacroblockSamples staging_;
};

template <int kRows>
void SearchRows(const MotionSearch& search, int stripe) {
  const int end = std::min((stripe + 1) * MotionSearch::kStripeRows, search.motion.size().height);
  for (int top = stripe * MotionSearch::kStripeRows; top < end; top += kConvoy) {
    StripeSearch<kRows>(search, top).Run();
  }
}

void SearchStripe(const MotionSearch& search, int stripe) {
  (search.all_rows ? SearchRows<kMacroblockSize> : SearchRows<kMacroblockSize / 2>)(search, stripe);
}

}  // namespace
}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dctsim {

HWY_EXPORT(SearchStripe);

void MotionSearch::DecideStripe(int stripe) const {
  target.Select(HWY_DISPATCH_TABLE(SearchStripe))(*this, stripe);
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
