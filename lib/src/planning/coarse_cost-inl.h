// A macroblock's luma at half the size, and what it would take to code that.

#if defined(DCTSIM_SRC_PLANNING_COARSE_COST_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_PLANNING_COARSE_COST_INL_H_
#undef DCTSIM_SRC_PLANNING_COARSE_COST_INL_H_
#else
#define DCTSIM_SRC_PLANNING_COARSE_COST_INL_H_
#endif

#include "frame/block.h"
#include "motion/vector.h"
#include "transform/hadamard_cost-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

// What a block costs whatever its residual, so that flat ones too inherit most of what they hold.
inline constexpr int kLeastIntraCost = 9;
inline constexpr int kLeastInterCost = 4;

class CoarseBlock {
 public:
  // `vector` counts half samples.
  HWY_INLINE CoarseBlock(const std::uint8_t* corner, std::ptrdiff_t stride,
                         MotionVector vector = {}) {
    const std::uint8_t* const first = corner + (vector.y >> 1) * stride + (vector.x >> 1);
    const std::ptrdiff_t down = (vector.y & 1) * stride;
    const auto row = [&](const std::uint8_t* from) DCTSIM_LAMBDA {
      return WeighBytes(hn::LoadU(kPartBytes, from), 1, 1) +
             WeighBytes(hn::LoadU(kPartBytes, from + (vector.x & 1)), 1, 1);
    };
    for (int y = 0; y < 8; ++y) {
      const std::uint8_t* const from = first + 2 * y * stride;
      const Part sum =
          row(from) + row(from + stride) + row(from + down) + row(from + stride + down);
      rows_[y] = hn::ShiftRight<4>(sum + Eight(8));
    }
  }

  HWY_INLINE int CostGiven(const CoarseBlock& prediction) const {
    return HadamardCost<4>([&](int y) DCTSIM_LAMBDA { return rows_[y] - prediction.rows_[y]; });
  }

  HWY_INLINE int IntraCost() const {
    return IntraCostBy([](const auto& row_at) DCTSIM_LAMBDA { return HadamardCost<4>(row_at); });
  }

  // The same as a sum of absolute differences.
  HWY_INLINE int PlainIntraCost() const {
    return IntraCostBy([](const auto& row_at) DCTSIM_LAMBDA {
      Part sums = hn::Abs(row_at(0));
      Repeat<7, true>([&](int y) DCTSIM_LAMBDA { sums += hn::Abs(row_at(y + 1)); });
      return Total(sums);
    });
  }

 private:
  // The block's own mean, first row and first column stand for its neighbours. The last two are
  // nearer than those would be, so they count for more.
  template <class CostOf>
  HWY_INLINE int IntraCostBy(const CostOf& cost_of) const {
    Part sums = rows_[0];
    for (int y = 1; y < 8; ++y) sums += rows_[y];
    const Part mean = hn::ShiftRight<6>(Eight(Total(sums) + 32));
    const int flat = cost_of([&](int y) DCTSIM_LAMBDA { return rows_[y] - mean; });
    const int down = cost_of([&](int y) DCTSIM_LAMBDA { return rows_[y] - rows_[0]; });
    const int across =
        cost_of([&](int y) DCTSIM_LAMBDA { return rows_[y] - hn::Broadcast<0>(rows_[y]); });
    return std::min(flat, std::min(down, across) * 9 / 8);
  }

  Vectors<Part, 8> rows_;
};

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_PLANNING_COARSE_COST_INL_H_
