#include "predict/search.h"

#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "predict/search.cc"
#include <hwy/foreach_target.h>

#include "predict/match-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {
namespace {

// The search for one macroblock's vector. A vector's cost is its error plus its bits, weighted by
// the qscale; the zero vector's bits are free, since a still macroblock can be skipped.
class Descent {
 public:
  HWY_INLINE Descent(const Matcher& matcher, const Rect& area, const Rect& grid, MotionVector left,
                     int qscale)
      : matcher_(matcher),
        min_{2 * std::max(grid.x - area.x, -kRange), 2 * std::max(grid.y - area.y, -kRange)},
        max_{2 * std::min(grid.x + grid.width - area.x - area.width, kRange - 1),
             2 * std::min(grid.y + grid.height - area.y - area.height, kRange - 1)},
        left_(left),
        qscale_(qscale),
        cost_(matcher.Error({})) {}

  MotionVector best() const { return best_; }
  int cost() const { return cost_; }

  // Tries the whole-sample vector nearest to a neighbour's.
  HWY_INLINE void Guess(MotionVector vector) {
    vector = {std::clamp(vector.x & ~1, min_.x, max_.x), std::clamp(vector.y & ~1, min_.y, max_.y)};
    if (vector != best_ && vector != MotionVector{}) Try(vector);
  }

  // Moves to the best of four points at this distance, until none is better.
  HWY_INLINE void Walk(int distance) {
    MotionVector came_from = best_;
    for (int moves = 0; moves < kMaxMoves; ++moves) {
      const MotionVector centre = best_;
      for (const MotionVector to : {MotionVector{centre.x - distance, centre.y},
                                    MotionVector{centre.x + distance, centre.y},
                                    MotionVector{centre.x, centre.y - distance},
                                    MotionVector{centre.x, centre.y + distance}}) {
        if (to != came_from) Try(to);
      }
      if (best_ == centre) return;
      came_from = centre;
    }
  }

  // Tries four half-sample neighbours, and the diagonal one between the better of each pair.
  HWY_INLINE void Refine() {
    const MotionVector centre = best_;
    const int left = Try({centre.x - 1, centre.y});
    const int right = Try({centre.x + 1, centre.y});
    const int up = Try({centre.x, centre.y - 1});
    const int down = Try({centre.x, centre.y + 1});
    Try({centre.x + (left < right ? -1 : 1), centre.y + (up < down ? -1 : 1)});
  }

 private:
  static constexpr int kRange = 128;  // In samples: the vertical limit of MPEG-2's Main Profile.
  static constexpr int kMaxMoves = 16;

  // As in MPEG-2, no vector points outside the picture's macroblocks.
  HWY_INLINE int Try(MotionVector vector) {
    if (vector.x < min_.x || vector.x > max_.x || vector.y < min_.y || vector.y > max_.y) {
      return std::numeric_limits<int>::max();
    }
    const int cost = matcher_.Error(vector) + qscale_ * VectorBits(vector, left_);
    if (cost < cost_) {
      cost_ = cost;
      best_ = vector;
    }
    return cost;
  }

  const Matcher& matcher_;
  MotionVector min_;
  MotionVector max_;
  MotionVector left_;
  int qscale_;
  MotionVector best_;
  int cost_;
};

HWY_INLINE Macroblock Decide(const MotionSearch& search, const Window& source, Point index,
                             bool above_is_decided) {
  const Size count = search.motion.size();
  const Point next = {std::min(index.x + 1, count.width - 1),
                      std::min(index.y + 1, count.height - 1)};
  const MotionVector left =
      index.x > 0 ? search.motion.at(index.x - 1, index.y).vector : MotionVector{};
  const Matcher matcher(source, search.reference);
  Descent descent(matcher, source.area, search.picture.planes[0].grid, left, search.qscale);

  descent.Guess(left);
  if (above_is_decided) {
    descent.Guess(search.motion.at(next.x, index.y - 1).vector);
  } else {
    descent.Guess(search.previous.at(index.x, std::max(index.y - 1, 0)).vector);
  }
  descent.Guess(search.previous.at(next.x, next.y).vector);
  descent.Walk(2);
  descent.Refine();

  // An intra macroblock pays for DC levels and a longer header.
  constexpr int kIntraBits = 16;
  return {descent.best(), matcher.Deviation() + kIntraBits * search.qscale < descent.cost()};
}

void SearchBand(const MotionSearch& search, int band) {
  const WindowCopier copier = ChooseWindowCopier(search.target);
  const PicturePlane& luma = search.picture.planes[0];
  const Rect rows = search.picture.BandOf(0, band);
  std::array<std::uint8_t, std::size_t{kMacroblockSize} * kMacroblockSize> staging;
  for (int y = rows.y; y < rows.y + rows.height; y += kMacroblockSize) {
    for (int x = rows.x; x < rows.x + rows.width; x += kMacroblockSize) {
      const Rect area = {x, y, kMacroblockSize, kMacroblockSize};
      const Window source = copier.Open(luma.view, area, staging.data());
      const Point index = {(x - luma.grid.x) / kMacroblockSize,
                           (y - luma.grid.y) / kMacroblockSize};
      search.motion.at(index.x, index.y) = Decide(search, source, index, y > rows.y);
    }
  }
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

}  // namespace dctsim
#endif
