// A macroblock's luma at half the size, and what it would take to code that.

#if defined(DCTSIM_SRC_PLANNING_COARSE_COST_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_PLANNING_COARSE_COST_INL_H_
#undef DCTSIM_SRC_PLANNING_COARSE_COST_INL_H_
#else
#define DCTSIM_SRC_PLANNING_COARSE_COST_INL_H_
#endif

#include "frame/block.h"
#include "motion/vector.h"
#include "simd/parts-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

class CoarseBlock {
  static constexpr hn::FixedTag<std::uint8_t, 16> kBytes = {};
  static constexpr hn::FixedTag<std::int16_t, 8> kWords = {};
  using Words = hn::Vec<decltype(kWords)>;

 public:
  // `vector` counts half samples.
  HWY_INLINE CoarseBlock(const std::uint8_t* corner, std::ptrdiff_t stride,
                         MotionVector vector = {}) {
    const std::uint8_t* const first = corner + (vector.y >> 1) * stride + (vector.x >> 1);
    const std::ptrdiff_t down = (vector.y & 1) * stride;
    const auto row = [&](const std::uint8_t* from) DCTSIM_LAMBDA {
      return WeighBytes(hn::LoadU(kBytes, from), 1, 1) +
             WeighBytes(hn::LoadU(kBytes, from + (vector.x & 1)), 1, 1);
    };
    for (int y = 0; y < 8; ++y) {
      const std::uint8_t* const from = first + 2 * y * stride;
      const Words sum =
          row(from) + row(from + stride) + row(from + down) + row(from + stride + down);
      rows_[y] = hn::ShiftRight<4>(sum + hn::Set(kWords, 8));
    }
  }

  HWY_INLINE int CostGiven(const CoarseBlock& prediction) const {
    return CostOf([&](int y) DCTSIM_LAMBDA { return rows_[y] - prediction.rows_[y]; });
  }

  // The block's own mean, first row and first column stand for its neighbours. The last two are
  // nearer than those would be, so they count for more.
  HWY_INLINE int IntraCost() const {
    Words sums = rows_[0];
    for (int y = 1; y < 8; ++y) sums += rows_[y];
    const Words mean = hn::ShiftRight<6>(Splat(Total(sums) + 32));
    const int flat = CostOf([&](int y) DCTSIM_LAMBDA { return rows_[y] - mean; });
    const int down = CostOf([&](int y) DCTSIM_LAMBDA { return rows_[y] - rows_[0]; });
    const int across =
        CostOf([&](int y) DCTSIM_LAMBDA { return rows_[y] - hn::Broadcast<0>(rows_[y]); });
    return std::min(flat, std::min(down, across) * 9 / 8);
  }

 private:
  static HWY_INLINE Words Splat(int value) {
    return hn::Set(kWords, static_cast<std::int16_t>(value));
  }

  static HWY_INLINE int Total(Words words) {
    const auto wide = Dot(words, Splat(1));
    return hn::GetLane(hn::SumOfLanes(hn::DFromV<decltype(wide)>(), wide));
  }

  // Half the sum of the magnitudes of the four 4x4 Hadamard transforms.
  template <class RowAt>
  static HWY_INLINE int CostOf(const RowAt& row_at) {
    Words sums = hn::Zero(kWords);
    for (int top = 0; top < 8; top += 4) {
      Vectors<Words, 4> v;
      Repeat<4, true>([&](int y) DCTSIM_LAMBDA { v[y] = row_at(top + y); });
      // Two rounds of butterflies down the columns, and two along the rows.
      Repeat<4, true>([&](int round) DCTSIM_LAMBDA {
        if (round == 2) TransposeBlocks<4>(v);
        const Vectors<Words, 4> in = v;
        Repeat<2, true>([&](int i) DCTSIM_LAMBDA {
          v[2 * i] = in[i] + in[i + 2];
          v[2 * i + 1] = in[i] - in[i + 2];
        });
      });
      sums += hn::Abs(v[0]) + hn::Abs(v[1]) + hn::Abs(v[2]) + hn::Abs(v[3]);
    }
    return Total(sums) / 2;
  }

  Vectors<Words, 8> rows_;
};

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_PLANNING_COARSE_COST_INL_H_
