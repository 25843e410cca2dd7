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
#include "simd/words-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

template <int kRows = kMacroblockSize / 2>
class Matcher {
  // A vector of two parts has a row of the upper half, and one of the lower.
  static constexpr int kVectors = kRows * 8 / kWidth;
  static constexpr hn::Repartition<std::uint64_t, decltype(kRowBytes)> kEights = {};
  using Eights = hn::Vec<decltype(kEights)>;  // A sum for each eight samples.

 public:
  // Up to four errors, each of which fits 16 bits before it is doubled.
  struct Four {
    int operator[](int i) const {
      return kMacroblockSize / kRows * static_cast<int>(sums >> 16 * i & 0xFFFF);
    }

    std::uint64_t sums;
  };

  HWY_INLINE Matcher() {}  // NOLINT(modernize-use-equals-default): see Vectors.

  // `origin` is the macroblock's own place in the reference.
  HWY_INLINE Matcher(const std::uint8_t* source, std::ptrdiff_t source_stride,
                     const std::uint8_t* origin, std::ptrdiff_t stride) {
    Take(source, source_stride, origin, stride);
  }

  HWY_INLINE void Take(const std::uint8_t* source, std::ptrdiff_t source_stride,
                       const std::uint8_t* origin, std::ptrdiff_t stride) {
    origin_ = origin;
    stride_ = stride;
    DCTSIM_UNROLL(16)
    for (int i = 0; i < kVectors; ++i) rows_[i] = Load(source, source_stride, RowOf(i));
  }

  // Half a sample from a whole-sample vector: across, down, and both. `toward` is -1, 0 or 1 on
  // each axis. The last uses a mean of means, which is now and then one too high.
  HWY_INLINE Four HalfSampleErrors(MotionVector vector, MotionVector toward) const {
    const std::uint8_t* const near = RowsAt(vector);
    const std::uint8_t* const far = near + toward.y * stride_;
    Eights across = hn::Zero(kEights);
    Eights down = across;
    Eights both = across;
    DCTSIM_UNROLL(16)
    for (int i = 0; i < kVectors; ++i) {
      const RowBytes whole = Load(near, stride_, RowOf(i));
      const RowBytes other = Load(far, stride_, RowOf(i));
      const RowBytes half = hn::AverageRound(whole, Load(near + toward.x, stride_, RowOf(i)));
      const RowBytes other_half = hn::AverageRound(other, Load(far + toward.x, stride_, RowOf(i)));
      across += SumsOfDifferences(half, rows_[i]);
      down += SumsOfDifferences(hn::AverageRound(whole, other), rows_[i]);
      both += SumsOfDifferences(hn::AverageRound(half, other_half), rows_[i]);
    }
    return Totals(across, down, both);
  }

  // At whole-sample vectors.
  HWY_INLINE Four Error(MotionVector vector) const { return Totals(SumsAt(RowsAt(vector))); }
  HWY_INLINE Four Errors(const std::array<MotionVector, 3>& vectors) const {
    return Totals(SumsAt(RowsAt(vectors[0])), SumsAt(RowsAt(vectors[1])),
                  SumsAt(RowsAt(vectors[2])));
  }

  // One sample left, right, up and down from it. That may reach one sample into the margin beyond
  // the picture's macroblocks.
  HWY_INLINE Four NeighbourErrors(MotionVector vector) const {
    const std::uint8_t* const first = RowsAt(vector);
    return Totals(SumsAt(first - 1), SumsAt(first + 1), SumsAt(first, -1), SumsAt(first, 1));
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

  static HWY_INLINE RowBytes Load(const std::uint8_t* first, std::ptrdiff_t stride, int row) {
    return LoadParts(kRowBytes, first + row * stride, RowOf(kRows / 2) * stride);
  }

  HWY_INLINE const std::uint8_t* RowsAt(MotionVector vector) const {
    return origin_ + (vector.y >> 1) * stride_ + (vector.x >> 1);
  }

  template <class... Rest>
  static HWY_INLINE Eights SideBySide(Eights first, Rest... rest) {
    if constexpr (sizeof...(Rest) > 0) return first | hn::ShiftLeft<16>(SideBySide(rest...));
    return first;
  }

  template <class... Each>
  static HWY_INLINE Four Totals(Each... sums) {
    const auto halves = Cast<std::uint64_t>(SumOfParts(Cast<std::int16_t>(SideBySide(sums...))));
    return {hn::GetLane(halves + hn::Shuffle01(halves))};
  }

  HWY_INLINE Eights SumsAt(const std::uint8_t* first, int down = 0) const {
    Eights sums = hn::Zero(kEights);
    DCTSIM_UNROLL(16)
    for (int i = 0; i < kVectors; ++i) {
      sums += SumsOfDifferences(rows_[i], Load(first, stride_, RowOf(i) + down));
    }
    return sums;
  }

  HWY_INLINE int ErrorOfFlat(std::uint8_t value) const {
    Eights sum = hn::Zero(kEights);
    DCTSIM_UNROLL(16)
    for (const RowBytes& row : rows_.data) sum += SumsOfDifferences(row, hn::Set(kRowBytes, value));
    return Totals(sum)[0];
  }

  Vectors<RowBytes, kVectors> rows_;
  const std::uint8_t* origin_ = nullptr;
  std::ptrdiff_t stride_ = 0;
};

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_MOTION_MATCH_INL_H_
