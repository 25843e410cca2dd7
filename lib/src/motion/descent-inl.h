// The search for one macroblock's half-sample vector. A vector's cost is its error plus its
// weighted bits; the zero vector's bits are free, since a still macroblock can be skipped.

#if defined(DCTSIM_SRC_MOTION_DESCENT_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_MOTION_DESCENT_INL_H_
#undef DCTSIM_SRC_MOTION_DESCENT_INL_H_
#else
#define DCTSIM_SRC_MOTION_DESCENT_INL_H_
#endif

#include <algorithm>
#include <array>

#include "frame/geometry.h"
#include "motion/match-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

// In samples: the vertical limit of MPEG-2's Main Profile.
inline constexpr int kRange = 128;
inline constexpr int kMaxMoves = 16;
inline constexpr int kForbidden = 1 << 20;  // Above any real cost.
// Averaging blurs away block edges, so it often matches a little better without being the motion.
inline constexpr int kHalfSampleBits = 3;

// ComponentBits, by the difference plus 4 * kRange.
inline constexpr auto kComponentBits = [] {
  std::array<std::uint8_t, std::size_t{8}* kRange> bits = {};
  for (int i = 0; i < std::ssize(bits); ++i) {
    bits[i] = static_cast<std::uint8_t>(ComponentBits(i - 4 * kRange));
  }
  return bits;
}();

class Descent {
  using Four = Matcher<>::Four;

 public:
  // No vector points outside `grid`. Bits are counted against the vector `left`.
  HWY_INLINE Descent(const Matcher<>& matcher, const Rect& area, const Rect& grid,
                     MotionVector left, int bit_weight)
      : matcher_(matcher),
        min_{2 * std::max(grid.x - area.x, -kRange), 2 * std::max(grid.y - area.y, -kRange)},
        max_{2 * std::min(grid.x + grid.width - area.x - area.width, kRange - 1),
             2 * std::min(grid.y + grid.height - area.y - area.height, kRange - 1)},
        x_bits_(&kComponentBits[4 * kRange - left.x]),
        y_bits_(&kComponentBits[4 * kRange - left.y]),
        bit_weight_(bit_weight),
        cost_(Four(matcher.Errors(0))[0]) {}

  MotionVector best() const { return best_; }
  int cost() const { return cost_; }
  // After ChargeForZero: the best's cost less its bits.
  HWY_INLINE int error() const { return cost_ - Cost(best_, 0); }
  // After Walk: the errors of the best's neighbours, in the order of Matcher::NeighbourErrors.
  std::array<int, 4> around() const { return {around_[0], around_[1], around_[2], around_[3]}; }

  // For a codec in which the zero vector has its bits like any other. Call this first.
  HWY_INLINE void ChargeForZero() { cost_ = Cost({}, cost_); }

  // Tries the whole-sample vectors nearest to those of some neighbours.
  HWY_INLINE void Guess(std::array<MotionVector, 3> vectors) {
    Repeat<3, true>([&](int i) DCTSIM_LAMBDA {
      vectors[i] = Limit({vectors[i].x & ~1, vectors[i].y & ~1});
    });
    const Four errors(matcher_.Errors(matcher_.OffsetOf(vectors[0]), matcher_.OffsetOf(vectors[1]),
                                      matcher_.OffsetOf(vectors[2])));
    std::array<int, 3> costs;
    Repeat<3, true>([&](int i) DCTSIM_LAMBDA { costs[i] = Cost(vectors[i], errors[i]); });
    KeepBest(vectors, costs);
  }

  // Tries a grid of whole-sample vectors, so many steps to each side of zero.
  HWY_INLINE void Sweep(Size steps, int step) {
    // Each end of the range is tried once.
    const auto along = [step](int count, int least, int most, const auto& visit) DCTSIM_LAMBDA {
      const int last = std::min(count * step, most);
      for (int at = std::max(-count, (least - step + 1) / step) * step; at < last + step;
           at += step) {
        visit(std::clamp(at, least, last));
      }
    };
    MotionVector best = best_;
    int cost = cost_;
    along(steps.height, min_.y, max_.y, [&](int y) DCTSIM_LAMBDA {
      along(steps.width, min_.x, max_.x, [&](int x) DCTSIM_LAMBDA {
        const int error = Four(matcher_.Errors(matcher_.OffsetOf({x, y})))[0];
        if (HWY_LIKELY(error >= cost) || Cost({x, y}, error) >= cost) return;
        best = {x, y};
        cost = Cost(best, error);
      });
    });
    best_ = best;
    cost_ = cost;
  }

  // Moves to the best of the four whole-sample neighbours, until none is better. Returns the
  // direction of the better one on each axis.
  HWY_INLINE MotionVector Walk() {
    for (int moves = 0;; ++moves) {
      const auto [x, y] = best_;
      const Four errors = around_ = Four(matcher_.NeighbourErrors(matcher_.OffsetOf(best_)));
      const int left = x > min_.x ? Cost(Beside(0), errors[0]) : kForbidden;
      const int right = x < max_.x ? Cost(Beside(1), errors[1]) : kForbidden;
      const int up = y > min_.y ? Cost(Beside(2), errors[2]) : kForbidden;
      const int down = y < max_.y ? Cost(Beside(3), errors[3]) : kForbidden;
      // With the direction in its low bits.
      const int least =
          std::min(std::min(4 * left, 4 * right + 1), std::min(4 * up + 2, 4 * down + 3));
      if (least >> 2 >= cost_ || moves == kMaxMoves) {
        return {left < right ? -1 : 1, up < down ? -1 : 1};
      }
      cost_ = least >> 2;
      best_ = Beside(least & 3);
    }
  }

  // Tries the three half-sample neighbours in that direction.
  HWY_INLINE void Refine(MotionVector direction) {
    const MotionVector corner = Limit({best_.x + direction.x, best_.y + direction.y});
    const std::array<MotionVector, 3> around = {{{corner.x, best_.y}, {best_.x, corner.y}, corner}};
    std::array<int, 3> costs;
    const Four errors(matcher_.HalfSampleErrors(matcher_.OffsetOf(best_),
                                                {corner.x - best_.x, corner.y - best_.y}));
    Repeat<3, true>([&](int i) DCTSIM_LAMBDA {
      costs[i] = Cost(around[i], errors[i]) + kHalfSampleBits * bit_weight_;
    });
    KeepBest(around, costs);
  }

 private:
  // In the order of Matcher::NeighbourErrors.
  HWY_INLINE MotionVector Beside(int direction) const {
    static constexpr std::array<MotionVector, 4> kSteps = {{{-2, 0}, {2, 0}, {0, -2}, {0, 2}}};
    return {best_.x + kSteps[direction].x, best_.y + kSteps[direction].y};
  }

  HWY_INLINE MotionVector Limit(MotionVector vector) const {
    return {std::min(std::max(vector.x, min_.x), max_.x),
            std::min(std::max(vector.y, min_.y), max_.y)};
  }

  HWY_INLINE int Cost(MotionVector vector, int error) const {
    return error + bit_weight_ * (x_bits_[vector.x] + y_bits_[vector.y]);
  }

  // Which one wins cannot be predicted, so this takes no branch.
  template <std::size_t kCount>
  HWY_INLINE void KeepBest(const std::array<MotionVector, kCount>& vectors,
                           const std::array<int, kCount>& costs) {
    std::array<MotionVector, kCount + 1> choices = {best_};
    int least = cost_ << 3;  // With the choice in its low bits.
    Repeat<kCount, true>([&](int i) DCTSIM_LAMBDA {
      choices[i + 1] = vectors[i];
      least = std::min(least, costs[i] << 3 | (i + 1));
    });
    best_ = choices[least & 7];
    cost_ = least >> 3;
  }

  const Matcher<>& matcher_;
  MotionVector min_;
  MotionVector max_;
  const std::uint8_t* x_bits_;  // By a component's value, given the vector on the left.
  const std::uint8_t* y_bits_;
  int bit_weight_;
  MotionVector best_;
  int cost_;
  Four around_ = {};
};

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_MOTION_DESCENT_INL_H_
