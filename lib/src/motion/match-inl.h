// How well a macroblock's luma matches a prediction, as a sum of absolute differences. Half of the
// rows are mostly near enough to steer by, and each error is then twice the sum over those.

#if defined(DCTSIM_SRC_MOTION_MATCH_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_MOTION_MATCH_INL_H_
#undef DCTSIM_SRC_MOTION_MATCH_INL_H_
#else
#define DCTSIM_SRC_MOTION_MATCH_INL_H_
#endif

#include "frame/block.h"
#include "motion/vector.h"
#include "simd/operations-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

template <int kRows = kMacroblockSize / 2>
class Matcher {
  static constexpr hn::FixedTag<std::uint8_t, kMacroblockSize> kRow = {};
  static constexpr hn::Repartition<std::uint64_t, decltype(kRow)> kHalves = {};
  using Row = hn::Vec<decltype(kRow)>;
  using Halves = hn::Vec<decltype(kHalves)>;  // A sum for each half of a row.

 public:
  // `origin` is the macroblock's own place in the reference.
  HWY_INLINE Matcher(const std::uint8_t* source, std::ptrdiff_t source_stride,
                     const std::uint8_t* origin, std::ptrdiff_t stride)
      : origin_(origin), stride_(stride) {
    HWY_UNROLL(16)
    for (int i = 0; i < kRows; ++i) {
      rows_[i] = hn::LoadU(kRow, source + RowOf(i) * source_stride);
    }
  }

  // Half a sample from a whole-sample vector: across, down, and both. `toward` is -1, 0 or 1 on
  // each axis. The last uses a mean of means, which is now and then one too high.
  HWY_INLINE std::array<int, 3> HalfSampleErrors(MotionVector vector, MotionVector toward) const {
    const std::uint8_t* const first = RowsAt(vector);
    Halves across = hn::Zero(kHalves);
    Halves down = across;
    Halves both = across;
    HWY_UNROLL(16)
    for (int i = 0; i < kRows; ++i) {
      const std::uint8_t* const near = first + RowOf(i) * stride_;
      const std::uint8_t* const far = near + toward.y * stride_;
      const Row whole = hn::LoadU(kRow, near);
      const Row other = hn::LoadU(kRow, far);
      const Row half = hn::AverageRound(whole, hn::LoadU(kRow, near + toward.x));
      const Row other_half = hn::AverageRound(other, hn::LoadU(kRow, far + toward.x));
      across += SumsOfDifferences(half, rows_[i]);
      down += SumsOfDifferences(hn::AverageRound(whole, other), rows_[i]);
      both += SumsOfDifferences(hn::AverageRound(half, other_half), rows_[i]);
    }
    return {Total(across), Total(down), Total(both)};
  }

  // At a whole-sample vector.
  HWY_INLINE int Error(MotionVector vector) const { return ErrorAt(RowsAt(vector)); }

  // One sample left, right, up and down from it. That may reach one sample into the margin beyond
  // the picture's macroblocks.
  HWY_INLINE std::array<int, 4> NeighbourErrors(MotionVector vector) const {
    const std::uint8_t* const first = RowsAt(vector);
    return {ErrorAt(first - 1), ErrorAt(first + 1), ErrorAt(first - stride_),
            ErrorAt(first + stride_)};
  }

  HWY_INLINE int Sum() const { return ErrorOfFlat(0); }

  // The error of the best flat prediction, which stands for the cost of coding the block intra.
  HWY_INLINE int Deviation(int sum) const {
    const int mean = (sum + 128) / (kMacroblockSize * kMacroblockSize);
    return ErrorOfFlat(static_cast<std::uint8_t>(mean));
  }

 private:
  // Of half, even rows above and odd ones below, so that both fields count.
  static constexpr int RowOf(int i) {
    return kRows == kMacroblockSize ? i : 2 * i + i / (kRows / 2);
  }

  HWY_INLINE const std::uint8_t* RowsAt(MotionVector vector) const {
    return origin_ + (vector.y >> 1) * stride_ + (vector.x >> 1);
  }

  static HWY_INLINE int Total(Halves sum) {
    return kMacroblockSize / kRows * static_cast<int>(hn::GetLane(hn::SumOfLanes(kHalves, sum)));
  }

  HWY_INLINE int ErrorAt(const std::uint8_t* first) const {
    const auto row = [&](int i) DCTSIM_LAMBDA {
      return SumsOfDifferences(rows_[i], hn::LoadU(kRow, first + RowOf(i) * stride_));
    };
    const auto four = [&](int i) DCTSIM_LAMBDA {
      return (row(i) + row(i + 1)) + (row(i + 2) + row(i + 3));
    };
    if constexpr (kRows == kMacroblockSize) {
      return Total((four(0) + four(4)) + (four(8) + four(12)));
    }
    return Total(four(0) + four(4));
  }

  HWY_INLINE int ErrorOfFlat(std::uint8_t value) const {
    Halves sum = hn::Zero(kHalves);
    HWY_UNROLL(16)
    for (const Row& row : rows_.data) sum += SumsOfDifferences(row, hn::Set(kRow, value));
    return Total(sum);
  }

  Vectors<Row, kRows> rows_;
  const std::uint8_t* origin_;
  std::ptrdiff_t stride_;
};

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_MOTION_MATCH_INL_H_
