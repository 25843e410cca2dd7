// A macroblock's luma at half the size, and what it would take to code that.

#if defined(DCTSIM_SRC_PLANNING_COARSE_COST_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_PLANNING_COARSE_COST_INL_H_
#undef DCTSIM_SRC_PLANNING_COARSE_COST_INL_H_
#else
#define DCTSIM_SRC_PLANNING_COARSE_COST_INL_H_
#endif

#include "frame/block.h"
#include "motion/vector.h"
#include "transform/hadamard-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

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

  // The block's own mean, first row and first column stand for its neighbours. The last two are
  // nearer than those would be, so they count for more.
  HWY_INLINE int IntraCost() const {
    Part sums = rows_[0];
    for (int y = 1; y < 8; ++y) sums += rows_[y];
    const Part mean = hn::ShiftRight<6>(Eight(Total(Dot(sums, Eight(1))) + 32));
    const int flat = HadamardCost<4>([&](int y) DCTSIM_LAMBDA { return rows_[y] - mean; });
    const int down = HadamardCost<4>([&](int y) DCTSIM_LAMBDA { return rows_[y] - rows_[0]; });
    const int across =
        HadamardCost<4>([&](int y) DCTSIM_LAMBDA { return rows_[y] - hn::Broadcast<0>(rows_[y]); });
    return std::min(flat, std::min(down, across) * 9 / 8);
  }

 private:
  Vectors<Part, 8> rows_;
};

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_PLANNING_COARSE_COST_INL_H_
