#include "motion/half_search.h"

#include <algorithm>

#include "frame/prefetcher.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "motion/half_search.cc"
#include <hwy/foreach_target.h>

#include "motion/convoy-inl.h"
#include "motion/stillness-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {
namespace {

// Each row of a stripe is a lane of a convoy.
template <int kRows>
class StripeSearch {
 public:
  HWY_INLINE StripeSearch(const MotionSearch& search, int top)
      : convoy_(search.bounds, search.reference.stride, search.qscale),
        search_(search),
        luma_(search.picture.planes[0]),
        copier_(ChooseWindowCopier(search.target)),
        width_(search.motion.size().width) {
    for (int lane = 0; lane < std::min(kConvoy, search.motion.size().height - top); ++lane) {
      rows_[lane] = RowAt(top + lane);
      lanes_ |= 1U << lane;
    }
  }

  HWY_INLINE void Run() {
    for (int x = 0; x < kAhead; ++x) {
      ForEachLane(lanes_, [&](int lane) DCTSIM_LAMBDA { Fetch(rows_[lane], x); });
    }
    // A guess that is off by about one in each sample, and far less than a step, is good enough.
    const int enough = std::min(40 * search_.qscale, 320);
    for (int step = 0; step < width_ + kLag; ++step) {
      const auto for_each = [step](LaneSet lanes, const auto& body) DCTSIM_LAMBDA {
        ForEachLane(lanes, [&](int lane) DCTSIM_LAMBDA { body(lane, step - kLag * (lane & 1)); });
      };
      const LaneSet lanes = lanes_ & ((step < width_ ? 0x55 : 0) | (step >= kLag ? 0xAA : 0));
      // In short loops, the CPU works on several lanes at once.
      for_each(lanes, [&](int lane, int x) DCTSIM_LAMBDA { Take(lane, x); });
      for_each(lanes, [&](int lane, int x) DCTSIM_LAMBDA { Measure(lane, x); });
      for_each(lanes, [&](int lane, int x) DCTSIM_LAMBDA { Begin(lane, x); });
      for_each(convoy_.Search(enough), [&](int lane, int x) DCTSIM_LAMBDA { End(lane, x); });
    }
  }

 private:
  // An odd row looks to the macroblock above and to the right. An even one takes the last picture's
  // vector in its place, so that pairs of rows can be searched in any order.
  static constexpr int kLag = 2;
  static constexpr int kAhead = 8;

  struct MacroblockRow {
    int index = 0;
    int top = 0;                           // In samples.
    const std::uint8_t* source = nullptr;  // Null unless all its rows are in the plane.
    const std::uint8_t* reference = nullptr;
    MacroblockMotion* own = nullptr;
    std::uint64_t* hashes = nullptr;
    const MacroblockMotion* before = nullptr;
    const MacroblockMotion* above = nullptr;
    const MacroblockMotion* below = nullptr;
  };

  MacroblockRow RowAt(int y) const {
    const MotionField& previous = search_.previous;
    const int top = luma_.grid.y + kMacroblockSize * y;
    const bool inside = top >= 0 && top + kMacroblockSize <= luma_.view.height;
    return {
        .index = y,
        .top = top,
        .source = inside ? At(luma_.view, 0, top) : nullptr,
        .reference = At(search_.reference, 0, top),
        .own = &search_.motion.at(0, y),
        .hashes = &search_.motion.hash(0, y),
        .before = &previous.at(0, y),
        .above = y % 2 == 1 ? &search_.motion.at(0, y - 1) : &previous.at(0, std::max(y - 1, 0)),
        .below = &previous.at(0, std::min(y + 1, previous.size().height - 1))};
  }

  int LeftOf(int x) const { return luma_.grid.x + kMacroblockSize * x; }

  // Its decisions, and a quarter of the lines that four macroblocks share.
  HWY_INLINE void Fetch(const MacroblockRow& row, int x) const {
    if (x < width_) {
      FetchObject(row.before[x]);
      FetchObject(row.own[x]);
    }
    const std::ptrdiff_t left = std::max(LeftOf(x & ~3), 0);
    if (row.source == nullptr || left >= luma_.view.width) return;
    const auto fetch = [x](const std::uint8_t* corner, std::ptrdiff_t stride) DCTSIM_LAMBDA {
      const std::uint8_t* const first = corner + 4 * (x & 3) * stride;
      Repeat<4, true>([&](int i)
                          DCTSIM_LAMBDA { Prefetcher<Access::kRead>::Fetch(first[i * stride]); });
    };
    fetch(row.source + left * luma_.view.step, luma_.view.stride);
    fetch(row.reference + left, search_.reference.stride);
  }

  HWY_INLINE void Take(int lane, int x) {
    const MacroblockRow& row = rows_[lane];
    Fetch(row, x + kAhead);
    const int left = LeftOf(x);
    Matcher<kRows>& matcher = convoy_.matcher(lane);
    const std::ptrdiff_t stride = search_.reference.stride;
    if (HWY_LIKELY(row.source != nullptr && IsAtHand(luma_.view, {left, 0, kMacroblockSize, 0}))) {
      matcher.Take(row.source + left, luma_.view.stride, row.reference + left, stride);
    } else {
      MacroblockSamples staging;
      copier_.read(
          luma_.view,
          {{left, row.top, kMacroblockSize, kMacroblockSize}, staging.data(), kMacroblockSize});
      matcher.Take(staging.data(), kMacroblockSize, row.reference + left, stride);
    }
    sums_[lane] = matcher.Sum();
  }

  HWY_INLINE void Measure(int lane, int x) {
    deviations_[lane] = convoy_.matcher(lane).Deviation(sums_[lane]);
    rows_[lane].own[x] = {.signature = sums_[lane] << 14 ^ deviations_[lane]};
    rows_[lane].hashes[x] = 0;
  }

  HWY_INLINE void Begin(int lane, int x) {
    const MacroblockRow& row = rows_[lane];
    if (row.own[x].signature == row.before[x].signature && search_.same_settings) {
      row.hashes[x] = MacroblockHash::Of(search_.picture, {x, row.index}, copier_);
      if (row.hashes[x] == search_.previous.hash(x, row.index)) {
        row.own[x].coding = Coding::kSkip;
        return;
      }
    }
    const int right = std::min(x + 1, width_ - 1);
    convoy_.Join(lane, {LeftOf(x), row.top},
                 {x > 0 ? row.own[x - 1].vector : MotionVector{},
                  row.above[(lane & 1) != 0 ? right : x].vector, row.below[right].vector});
  }

  HWY_INLINE void End(int lane, int x) const {
    // An intra macroblock pays for DC levels and a longer header.
    constexpr int kIntraBits = 16;
    const int cost = convoy_.cost(lane);
    MacroblockMotion& own = rows_[lane].own[x];
    own.vector = convoy_.best(lane);
    own.error = static_cast<std::uint16_t>(std::min(cost, 0xFFFF));
    own.coding =
        deviations_[lane] + kIntraBits * search_.qscale < cost ? Coding::kIntra : Coding::kInter;
  }

  Convoy<kRows> convoy_;
  const MotionSearch search_;
  const PicturePlane luma_;
  WindowCopier copier_;
  int width_;
  LaneSet lanes_ = 0;
  std::array<MacroblockRow, kConvoy> rows_;
  std::array<int, kConvoy> sums_ = {};
  std::array<int, kConvoy> deviations_ = {};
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
  // From the bottom, which is still in the cache, until a third have turned out not to be intra.
  const auto [width, height] = motion.size();
  for (int y = height - 1, others = 0; y >= 0; --y) {
    for (int x = 0; x < width; ++x) others += int{motion.at(x, y).coding != Coding::kIntra};
    if (3 * others >= width * height) return;
  }
  for (MacroblockMotion& macroblock : motion) macroblock.coding = Coding::kIntra;
}

}  // namespace dctsim
#endif
