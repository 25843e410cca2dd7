// How well a macroblock's luma matches a prediction, as a sum of absolute differences.

#if defined(DCTSIM_SRC_PREDICT_MATCH_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_PREDICT_MATCH_INL_H_
#undef DCTSIM_SRC_PREDICT_MATCH_INL_H_
#else
#define DCTSIM_SRC_PREDICT_MATCH_INL_H_
#endif

#include "picture.h"
#include "predict/interpolate-inl.h"
#include "window.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

class Matcher {
  static constexpr hn::FixedTag<std::uint8_t, kMacroblockSize> kRow = {};
  static constexpr hn::Repartition<std::uint64_t, decltype(kRow)> kHalves = {};
  using Row = hn::Vec<decltype(kRow)>;
  using Halves = hn::Vec<decltype(kHalves)>;  // A sum for each half of a row.

 public:
  HWY_INLINE Matcher(const Window& source, const PlaneView& reference)
      : reference_(reference), at_{source.area.x, source.area.y} {
    HWY_UNROLL(16)
    for (int y = 0; y < kMacroblockSize; ++y) {
      rows_[y] = hn::LoadU(kRow, source.data + y * source.stride);
    }
  }

  HWY_INLINE int Error(MotionVector vector) const {
    Halves sum = hn::Zero(kHalves);
    Interpolate<kMacroblockSize>(reference_, at_, kMacroblockSize, vector,
                                 [&](int y, Row row)
                                     HWY_ATTR { sum += Differences(row, rows_[y]); });
    return Total(sum);
  }

  // The error of the best flat prediction, which stands for the cost of coding the block intra.
  HWY_INLINE int Deviation() const {
    const int mean = (ErrorOfFlat(0) + 128) / (kMacroblockSize * kMacroblockSize);
    return ErrorOfFlat(static_cast<std::uint8_t>(mean));
  }

 private:
  static DCTSIM_OPERATION Halves Differences(Row a, Row b) {
#if DCTSIM_X86
    return Halves{_mm_sad_epu8(a.raw, b.raw)};
#else
    return hn::SumsOf8(hn::SaturatedSub(a, b) | hn::SaturatedSub(b, a));
#endif
  }

  static HWY_INLINE int Total(Halves sum) {
    return static_cast<int>(hn::GetLane(hn::SumOfLanes(kHalves, sum)));
  }

  HWY_INLINE int ErrorOfFlat(std::uint8_t value) const {
    Halves sum = hn::Zero(kHalves);
    HWY_UNROLL(16)
    for (const Row& row : rows_) sum += Differences(row, hn::Set(kRow, value));
    return Total(sum);
  }

  std::array<Row, kMacroblockSize> rows_;
  PlaneView reference_;
  Point at_;
};

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_PREDICT_MATCH_INL_H_
