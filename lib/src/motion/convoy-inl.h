// The searches of several macroblocks that owe nothing to one another, in step. Each goes the way
// of a Descent. But while one waits for its samples the others go on, and the costs of all are
// weighed at once, each in a lane. The zero vector's bits are free, since a still macroblock can be
// skipped.

#if defined(DCTSIM_SRC_MOTION_CONVOY_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_MOTION_CONVOY_INL_H_
#undef DCTSIM_SRC_MOTION_CONVOY_INL_H_
#else
#define DCTSIM_SRC_MOTION_CONVOY_INL_H_
#endif

#include <utility>

#include "motion/descent-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

// Each lane has a row of macroblocks to itself, and threads share a picture by such stripes.
inline constexpr int kConvoy = std::min(kLanes, 8);
// Averaging blurs away block edges, so it often matches a little better without being the motion.
inline constexpr int kHalfSampleBits = 3;

template <int kRows>
class Convoy {
 public:
  // No vector points outside `bounds`.
  HWY_INLINE Convoy(const Rect& bounds, std::ptrdiff_t stride, int bit_weight)
      : bounds_(bounds), stride_(static_cast<int>(stride)), bit_weight_(bit_weight) {}

  Matcher<kRows>& matcher(int lane) { return matchers_[lane]; }

  // Call when the lane has its matcher. Bits are counted against the first guess.
  HWY_INLINE void Join(int lane, Point corner, const std::array<MotionVector, 3>& guesses) {
    lanes_ |= 1U << lane;
    corners_[lane] = {corner.x, corner.y};
    Repeat<3, true>([&](int i) DCTSIM_LAMBDA { guesses_[i][lane] = guesses[i]; });
    costs_[lane] = matchers_[lane].Error(0);
  }

  // Of those that have joined since the last, and returns them. A guess whose cost is no more than
  // `enough` is taken as it is.
  HWY_INLINE LaneSet Search(int enough) {
    const Both corner = Load(corners_);
    const auto reach = [](V to_edge, int range) DCTSIM_LAMBDA {
      return hn::ShiftLeft<1>(range < 0 ? hn::Max(to_edge, Splat(range))
                                        : hn::Min(to_edge, Splat(range)));
    };
    const Point last = {bounds_.x + bounds_.width - kMacroblockSize,
                        bounds_.y + bounds_.height - kMacroblockSize};
    State state = {.min = {reach(Splat(bounds_.x) - corner.x, -kRange),
                           reach(Splat(bounds_.y) - corner.y, -kRange)},
                   .max = {reach(Splat(last.x) - corner.x, kRange - 1),
                           reach(Splat(last.y) - corner.y, kRange - 1)},
                   .predicted = Load(guesses_[0]),
                   .best = {Splat(0), Splat(0)},
                   .cost = hn::Load(kTag, costs_.data())};
    Guess(state);
    const V wanting = hn::VecFromMask(kTag, state.cost > Splat(enough)) & Among(lanes_);
    if (SetOf(wanting) != 0) Refine(state, wanting, Walk(state, wanting));
    Store(state.best, vectors_);
    hn::Store(state.cost, kTag, costs_.data());
    return std::exchange(lanes_, 0);
  }

  MotionVector best(int lane) const { return vectors_.at(lane); }
  int cost(int lane) const { return costs_[lane]; }

 private:
  static constexpr hn::FixedTag<std::int32_t, kConvoy> kTag = {};
  using V = hn::Vec<decltype(kTag)>;
  template <class T>
  using Each = std::array<T, kConvoy>;

  struct Both {
    V x;
    V y;
  };

  struct alignas(32) Stored {
    MotionVector at(int lane) const { return {x[lane], y[lane]}; }

    Each<int> x;
    Each<int> y;
  };

  struct State {
    Both min;
    Both max;
    Both predicted;
    Both best;
    V cost;
  };

  static HWY_INLINE V Splat(int value) { return hn::Set(kTag, value); }
  static HWY_INLINE V Below(V a, V b) { return hn::VecFromMask(kTag, a < b); }
  static HWY_INLINE V Among(LaneSet lanes) {
    const std::array<std::uint8_t, 8> bits = {static_cast<std::uint8_t>(lanes)};
    return hn::VecFromMask(kTag, hn::LoadMaskBits(kTag, bits.data()));
  }
  static HWY_INLINE LaneSet SetOf(V lanes) { return LanesOf(kTag, hn::MaskFromVec(lanes)); }

  // Of things that are two 32-bit words.
  template <class T>
  static HWY_INLINE Both Load(const Each<T>& each) {
    const hn::Repartition<std::uint8_t, decltype(kTag)> bytes;
    const auto half = [&](int first) DCTSIM_LAMBDA {
      return hn::BitCast(kTag,
                         hn::LoadU(bytes, reinterpret_cast<const std::uint8_t*>(&each[first])));
    };
    const V low = half(0);
    const V high = half(kConvoy / 2);
    return {hn::ConcatEven(kTag, high, low), hn::ConcatOdd(kTag, high, low)};
  }

  static HWY_INLINE void Store(const Both& vectors, Stored& to) {
    hn::Store(vectors.x, kTag, to.x.data());
    hn::Store(vectors.y, kTag, to.y.data());
  }

  // As Matcher::OffsetOf, from half samples.
  HWY_INLINE void Aim(int i, const Both& vectors) {
    hn::Store(hn::ShiftRight<1>(vectors.y) * Splat(stride_) + hn::ShiftRight<1>(vectors.x), kTag,
              offsets_[i].data());
  }

  HWY_INLINE void SetErrors(int lane, typename Matcher<kRows>::Split errors) {
    hn::Store(Cast<std::uint8_t>(errors), kPartBytes, errors_[lane].data());
  }

  // They are loaded as they were stored, since a wider load would wait for the stores.
  HWY_INLINE Vectors<V, 4> LoadErrors(int scale = 1) const {
    const hn::Repartition<std::uint8_t, decltype(kTag)> bytes;
    const hn::Repartition<std::int16_t, decltype(kTag)> words;
    Vectors<V, 4> errors;
    Repeat<4, true>([&](int i) DCTSIM_LAMBDA {
      errors[i] =
          Dot(Cast<std::int16_t>(LoadParts(bytes, errors_[i].data(), 4 * sizeof(errors_[0]))),
              hn::Set(words, static_cast<std::int16_t>(scale * Matcher<kRows>::kScale)));
    });
    ZipRounds<std::int32_t, 2>(errors);
    return errors;
  }

  // The weighted ComponentBits of both. A number's size is its exponent as a float, less 126.
  HWY_INLINE V CostOf(const Both& difference, int scale = 1) const {
    const auto size = [](V component) DCTSIM_LAMBDA {
      const hn::RebindToFloat<decltype(kTag)> floats;
      return hn::Max(
          hn::ShiftRight<23>(hn::BitCast(kTag, hn::ConvertTo(floats, hn::Abs(component)))),
          Splat(126));
    };
    const V halves = size(difference.x) - Splat(2 * 126 - 1) + size(difference.y);
    return Dot(Cast<std::int16_t>(halves), Cast<std::int16_t>(Splat(2 * scale * bit_weight_)));
  }

  static HWY_INLINE Both Limit(const State& state, V x, V y) {
    return {hn::Clamp(x, state.min.x, state.max.x), hn::Clamp(y, state.min.y, state.max.y)};
  }

  static HWY_INLINE void Keep(State& state, V better, const Both& vector, V cost) {
    const auto mask = hn::MaskFromVec(better);
    state.best = {hn::IfThenElse(mask, vector.x, state.best.x),
                  hn::IfThenElse(mask, vector.y, state.best.y)};
    state.cost = hn::IfThenElse(mask, cost, state.cost);
  }

  HWY_INLINE void Guess(State& state) {
    const auto guess = [&](int i) DCTSIM_LAMBDA {
      const Both vector = i == 0 ? state.predicted : Load(guesses_[i]);
      const Both whole = Limit(state, vector.x & Splat(~1), vector.y & Splat(~1));
      Aim(i, whole);
      return whole;
    };
    const std::array<Both, 3> guesses = {guess(0), guess(1), guess(2)};
    ForEachLane(lanes_, [&](int lane) DCTSIM_LAMBDA {
      SetErrors(lane,
                matchers_[lane].Errors(offsets_[0][lane], offsets_[1][lane], offsets_[2][lane]));
    });
    const Vectors<V, 4> errors = LoadErrors();
    Repeat<3, true>([&](int i) DCTSIM_LAMBDA {
      const V cost =
          errors[i] + CostOf({guesses[i].x - state.predicted.x, guesses[i].y - state.predicted.y});
      Keep(state, Below(cost, state.cost), guesses[i], cost);
    });
  }

  // What a step left, right, up or down costs besides its error, times four, plus its direction. It
  // is done while the samples are on their way.
  HWY_INLINE void SetTolls(const State& state) {
    const auto [x, y] = state.best;
    const Both off = {x - state.predicted.x, y - state.predicted.y};
    const auto set = [&](int i, V allowed, V off_x, V off_y) DCTSIM_LAMBDA {
      const V toll = CostOf({off_x, off_y}, 4) + Splat(i);
      hn::Store(toll | hn::AndNot(allowed, Splat(4 * kForbidden)), kTag, tolls_[i].data());
    };
    const V two = Splat(2);
    set(0, Below(state.min.x, x), off.x - two, off.y);
    set(1, Below(x, state.max.x), off.x + two, off.y);
    set(2, Below(state.min.y, y), off.x, off.y - two);
    set(3, Below(y, state.max.y), off.x, off.y + two);
  }

  // A lane that has arrived keeps its errors, and so comes to the same end in each later round.
  HWY_INLINE Both Walk(State& state, V wanting) {
    // As in Descent::Walk, in half samples.
    alignas(16) static constexpr std::array kSteps = {0, 0, -2, 2, 0, 0};
    alignas(16) const std::array jumps = {-1, 1, -stride_, stride_};
    LaneSet moving = SetOf(wanting);
    Aim(0, state.best);
    for (int moves = 0;; ++moves) {
      SetTolls(state);
      ForEachLane(moving, [&](int lane) DCTSIM_LAMBDA {
        SetErrors(lane, matchers_[lane].NeighbourErrors(offsets_[0][lane]));
      });
      Vectors<V, 4> keys = LoadErrors(4);
      Repeat<4, true>([&](int i) DCTSIM_LAMBDA { keys[i] += hn::Load(kTag, tolls_[i].data()); });
      const V least = hn::Min(hn::Min(keys[0], keys[1]), hn::Min(keys[2], keys[3]));
      const V better = Below(least, hn::ShiftLeft<2>(state.cost) & wanting);
      moving = SetOf(better);
      if (moving == 0 || moves == kMaxMoves) {
        return {Below(keys[0] + Splat(1), keys[1]) | Splat(1),
                Below(keys[2] + Splat(1), keys[3]) | Splat(1)};
      }
      const auto step = [&](const int* four) DCTSIM_LAMBDA {
        return better & hn::TableLookupLanes(hn::LoadDup128(kTag, four),
                                             hn::IndicesFromVec(kTag, least & Splat(3)));
      };
      hn::Store(hn::Load(kTag, offsets_[0].data()) + step(jumps.data()), kTag, offsets_[0].data());
      state.best = {state.best.x + step(&kSteps[2]), state.best.y + step(&kSteps[0])};
      state.cost = hn::IfVecThenElse(better, hn::ShiftRight<2>(least), state.cost);
    }
  }

  HWY_INLINE void Refine(State& state, V wanting, const Both& side) {
    const Both whole = state.best;
    const Both corner = Limit(state, whole.x + side.x, whole.y + side.y);
    Store({corner.x - whole.x, corner.y - whole.y}, vectors_);
    ForEachLane(SetOf(wanting), [&](int lane) DCTSIM_LAMBDA {
      SetErrors(lane, matchers_[lane].HalfSampleErrors(offsets_[0][lane], vectors_.at(lane)));
    });
    const Vectors<V, 4> errors = LoadErrors();
    Repeat<3, true>([&](int i) DCTSIM_LAMBDA {
      const Both vector = {i == 1 ? whole.x : corner.x, i == 0 ? whole.y : corner.y};
      const V cost =
          errors[i] + (CostOf({vector.x - state.predicted.x, vector.y - state.predicted.y}) +
                       Splat(kHalfSampleBits * bit_weight_));
      Keep(state, Below(cost, state.cost) & wanting, vector, cost);
    });
  }

  Vectors<Matcher<kRows>, kConvoy> matchers_;
  Stored vectors_;
  alignas(32) std::array<Each<int>, 3> offsets_;
  alignas(32) Each<int> costs_ = {};
  alignas(32) std::array<Each<int>, 4> tolls_;
  Each<MotionVector> corners_ = {};
  std::array<Each<MotionVector>, 3> guesses_ = {};
  alignas(16) Each<std::array<std::uint8_t, 16>> errors_ = {};
  Rect bounds_;
  int stride_;
  int bit_weight_;
  LaneSet lanes_ = 0;
};

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_MOTION_CONVOY_INL_H_
