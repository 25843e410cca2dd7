// The search for one macroblock's vector. A vector's cost is its error plus its weighted bits.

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

// ComponentBits, by the difference plus 4 * kRange.
inline constexpr auto kComponentBits = [] {
  std::array<std::uint8_t, std::size_t{8}* kRange> bits = {};
  for (int i = 0; i < std::ssize(bits); ++i) {
    bits[i] = static_cast<std::uint8_t>(ComponentBits(i - 4 * kRange));
  }
  return bits;
}();

// It moves by whole samples, and counts bits in half ones.
class Descent {
  using Four = Matcher<>::Four;

 public:
  struct Match {
    MotionVector vector;  // In half samples.
    int cost = 0;
  };

  // No vector points outside `grid`. Bits are counted against the vector `left`.
  HWY_INLINE Descent(const Matcher<>& matcher, const Rect& area, const Rect& grid,
                     MotionVector left, int bit_weight)
      : matcher_(matcher),
        min_{std::max(grid.x - area.x, -kRange), std::max(grid.y - area.y, -kRange)},
        max_{std::min(grid.x + grid.width - area.x - area.width, kRange - 1),
             std::min(grid.y + grid.height - area.y - area.height, kRange - 1)},
        x_bits_(&kComponentBits[4 * kRange - left.x]),
        y_bits_(&kComponentBits[4 * kRange - left.y]),
        bit_weight_(bit_weight),
        cost_(Cost({}, matcher.Error(0))) {}

  Point best() const { return best_; }
  int cost() const { return cost_; }
  // The best's cost less its bits.
  HWY_INLINE int error() const { return cost_ - Cost(best_, 0); }
  // After Walk: the errors of the best's neighbours, in the order of Matcher::NeighbourErrors.
  std::array<int, 4> around() const { return {around_[0], around_[1], around_[2], around_[3]}; }

  // Which of them wins cannot be predicted, so this takes no branch.
  template <std::size_t kCount>
  HWY_INLINE void Guess(const std::array<Point, kCount>& guesses) {
    static_assert(kCount % 3 == 0 && kCount < 8);
    // Each axis by itself, since a load of both would wait for their stores.
    std::array<int, kCount + 1> xs = {best_.x};
    std::array<int, kCount + 1> ys = {best_.y};
    int least = cost_ << 3;  // With the choice in its low bits.
    Repeat<kCount / 3, true>([&](int three) DCTSIM_LAMBDA {
      std::array<std::ptrdiff_t, 3> offsets;
      std::array<int, 3> keys;
      Repeat<3, true>([&](int i) DCTSIM_LAMBDA {
        const int choice = 3 * three + i + 1;
        const Point guess = Limit(guesses[choice - 1]);
        xs[choice] = guess.x;
        ys[choice] = guess.y;
        offsets[i] = matcher_.OffsetOf(guess);
        keys[i] = 8 * Cost(guess, 0) + choice;
      });
      const Four errors(matcher_.Errors(offsets[0], offsets[1], offsets[2]));
      Repeat<3, true>([&](int i)
                          DCTSIM_LAMBDA { least = std::min(least, keys[i] + 8 * errors[i]); });
    });
    best_ = {xs[least & 7], ys[least & 7]};
    cost_ = least >> 3;
  }

  // Tries a grid of vectors, so many steps to each side of zero.
  HWY_INLINE void Sweep(Size steps, int step) {
    // Each end of the range is tried once.
    const auto along = [step](int count, int least, int most, const auto& visit) DCTSIM_LAMBDA {
      const int last = std::min(count * step, most);
      for (int at = std::max(-count, (least - step + 1) / step) * step; at < last + step;
           at += step) {
        visit(std::clamp(at, least, last));
      }
    };
    Point best = best_;
    int cost = cost_;
    along(steps.height, min_.y, max_.y, [&](int y) DCTSIM_LAMBDA {
      along(steps.width, min_.x, max_.x, [&](int x) DCTSIM_LAMBDA {
        const int error = matcher_.Error(matcher_.OffsetOf({x, y}));
        if (HWY_LIKELY(error >= cost) || Cost({x, y}, error) >= cost) return;
        best = {x, y};
        cost = Cost(best, error);
      });
    });
    best_ = best;
    cost_ = cost;
  }

  // Moves to the best of the four neighbours, until none is better. Returns the direction of the
  // better one on each axis.
  HWY_INLINE Point Walk() {
    // By the direction: the first four are for y, and the last four for x.
    static constexpr std::array<std::int8_t, 6> kSteps = {0, 0, -1, 1, 0, 0};
    int x = best_.x;
    int y = best_.y;
    for (int moves = 0;; ++moves) {
      const Four errors(matcher_.NeighbourErrors(matcher_.OffsetOf({x, y})));
      // With the direction in its low bits.
      const auto key = [&](int direction, Point to, bool allowed) DCTSIM_LAMBDA {
        const int bits = 4 * (HWY_LIKELY(allowed) ? Cost(to, 0) : kForbidden) + direction;
        return Opaque(bits) + 4 * errors[direction];
      };
      const int left = key(0, {x - 1, y}, x > min_.x);
      const int right = key(1, {x + 1, y}, x < max_.x);
      const int up = key(2, {x, y - 1}, y > min_.y);
      const int down = key(3, {x, y + 1}, y < max_.y);
      const int least = std::min(std::min(left, right), std::min(up, down));
      if (least >= 4 * cost_ || moves == kMaxMoves) {
        best_ = {x, y};
        around_ = errors;
        return {left >> 2 < right >> 2 ? -1 : 1, up >> 2 < down >> 2 ? -1 : 1};
      }
      cost_ = least >> 2;
      x += kSteps[2 + (least & 3)];
      y += kSteps[least & 3];
    }
  }

  // The best, or one of its three half-sample neighbours in that direction. Bits count for nothing.
  HWY_INLINE Match Refined(Point direction) const {
    const Point next = Limit({best_.x + direction.x, best_.y + direction.y});
    const MotionVector toward = {next.x - best_.x, next.y - best_.y};
    const Four errors(matcher_.HalfSampleErrors(matcher_.OffsetOf(best_), toward));
    // The low bits say on which axes it moves.
    const int least =
        std::min({4 * error(), 4 * errors[0] + 1, 4 * errors[1] + 2, 4 * errors[2] + 3});
    return {{2 * best_.x + (least & 1) * toward.x, 2 * best_.y + (least >> 1 & 1) * toward.y},
            least >> 2};
  }

 private:
  HWY_INLINE Point Limit(Point vector) const {
    return {std::min(std::max(vector.x, min_.x), max_.x),
            std::min(std::max(vector.y, min_.y), max_.y)};
  }

  HWY_INLINE int Cost(Point vector, int error) const {
    return error + bit_weight_ * (x_bits_[std::ptrdiff_t{2} * vector.x] +
                                  y_bits_[std::ptrdiff_t{2} * vector.y]);
  }

  const Matcher<>& matcher_;
  Point min_;
  Point max_;
  const std::uint8_t* x_bits_;  // By a component in half samples, given the vector on the left.
  const std::uint8_t* y_bits_;
  int bit_weight_;
  Point best_;
  int cost_;
  Four around_ = {};
};

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_MOTION_DESCENT_INL_H_
