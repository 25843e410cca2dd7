// From the YCbCr of a vector of pixels to their colours. Each matrix first takes the chroma of the
// first and the last colour, and is then applied to the even pixels (0) or to the odd ones (1).

#if defined(DCTSIM_SRC_COLOUR_INVERSE_MATRIX_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_COLOUR_INVERSE_MATRIX_INL_H_
#undef DCTSIM_SRC_COLOUR_INVERSE_MATRIX_INL_H_
#else
#define DCTSIM_SRC_COLOUR_INVERSE_MATRIX_INL_H_
#endif

#include "colour/store_pixels-inl.h"
#include "colour/upsample-inl.h"
#include "transform/fixed_point.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

// What the chroma that goes with an outer colour adds to that colour, and to green. libjpeg's and
// libwebp's for green lack their minus.
struct OuterWeights {
  std::int16_t own = 0;
  std::int16_t green = 0;
  std::int16_t offset = 0;  // Only libwebp has one.
};

// With 13 fraction bits.
constexpr OuterWeights LimitedWeights(double in_luma) {
  const double own = 2 * (1 - in_luma) / kLimitedChroma;
  return {static_cast<std::int16_t>(ToFixed(own, 13)),
          static_cast<std::int16_t>(ToFixed(-own * in_luma / (1 - kRedInLuma - kBlueInLuma), 13))};
}

// Red's and blue's.
constexpr Both<OuterWeights> OuterWeightsOf(Range range) {
  // libjpeg's have 16 fraction bits. These have 14 and 15.
  if (range == Range::kFull) return {{{22970, 46802 / 2}, {29033, 22554 / 2}}};
  // libwebp's are of the chroma as it is, with 14 fraction bits and no sign. Its sums have 6.
  if (range == Range::kLimitedAsLibwebp) {
    return {{{26149, 13320, 14234}, {33050 - 65536, 6419, 17685}}};
  }
  return {LimitedWeights(kRedInLuma), LimitedWeights(kBlueInLuma)};
}

template <Range kRange>
class InverseMatrix {
 public:
  HWY_INLINE explicit InverseMatrix(bool blue_first) {
    static constexpr Both<OuterWeights> kWeights = OuterWeightsOf(kRange);
    for (const int i : {0, 1}) {
      const OuterWeights& weights = kWeights[blue_first ? 1 - i : i];
      own_[i] = hn::Set(kPairs, weights.own);
      green_[i] = hn::Set(kPairs, weights.green);
      offsets_[i] = hn::Set(kPairs, weights.offset);
    }
  }

  static HWY_INLINE Vectors<Chroma, 2> Take(const Chroma& first, const Chroma& last) {
    Vectors<Chroma, 2> both;
    both[0] = first;
    both[1] = last;
    return both;
  }

  HWY_INLINE Colours Apply(Bytes luma, const Vectors<Chroma, 2>& chroma, int odd) const {
    const Pairs first = chroma[0][odd];
    const Pairs last = chroma[1][odd];
    Colours colours;
    if constexpr (kRange == Range::kLimitedAsLibwebp) {
      const auto times = [](Pairs samples, Pairs weight) DCTSIM_LAMBDA {
        return Cast<std::int16_t>(
            hn::MulHigh(Cast<std::uint16_t>(samples), Cast<std::uint16_t>(weight)));
      };
      const Pairs both = Cast<std::int16_t>(luma);
      const Pairs y = times(odd == 1 ? both & hn::Set(kPairs, ~0xFF) : hn::ShiftLeft<8>(both),
                            hn::Set(kPairs, 19077));
      const auto outer = [&](Pairs own, int i) DCTSIM_LAMBDA {
        return Cast<std::int16_t>(hn::ShiftRight<6>(hn::SaturatedSub(
            Cast<std::uint16_t>(y + times(own, own_[i])), Cast<std::uint16_t>(offsets_[i]))));
      };
      colours[0] = outer(first, 0);
      colours[1] = hn::ShiftRight<6>(y + hn::Set(kPairs, 8708) - times(first, green_[0]) -
                                     times(last, green_[1]));
      colours[2] = outer(last, 1);
    } else {
      // Sums have five fraction bits. A byte's weight can be -128, but not 128.
      const Pairs negative = WeighBytes(luma, -128 * (1 - odd), -128 * odd);
      const Pairs y = hn::MulFixedPoint15(negative + hn::Set(kPairs, 16 * 128),
                                          hn::Set(kPairs, -ToFixed(1 / kLimitedLuma, 13))) +
                      hn::Set(kPairs, 16);
      colours[0] = hn::ShiftRight<5>(y + hn::MulFixedPoint15(first, own_[0]));
      colours[1] = hn::ShiftRight<5>(y + hn::MulFixedPoint15(first, green_[0]) +
                                     hn::MulFixedPoint15(last, green_[1]));
      colours[2] = hn::ShiftRight<5>(y + hn::MulFixedPoint15(last, own_[1]));
    }
    return colours;
  }

 private:
  Vectors<Pairs, 2> own_;
  Vectors<Pairs, 2> green_;
  Vectors<Pairs, 2> offsets_;
};

// Green is a sum that is rounded once. With a pixel's two chroma samples as neighbouring bytes, and
// the weights split into bytes too, that takes only 16 bits.
template <>
class InverseMatrix<Range::kFull> {
  static constexpr Both<OuterWeights> kWeights = OuterWeightsOf(Range::kFull);

  static constexpr bool RoundsAsLibjpeg(int own, int libjpegs) {
    for (int chroma = -128; chroma < 128; ++chroma) {
      if ((2 * chroma * own + 16384) >> 15 != (libjpegs * chroma + 32768) >> 16) return false;
    }
    return true;
  }

 public:
  HWY_INLINE explicit InverseMatrix(bool blue_first) {
    static_assert(RoundsAsLibjpeg(kWeights[0].own, 91881) &&
                  RoundsAsLibjpeg(kWeights[1].own, 116130));
    const OuterWeights& first = kWeights[blue_first ? 1 : 0];
    const OuterWeights& last = kWeights[blue_first ? 0 : 1];
    own_[0] = hn::Set(kPairs, first.own);
    own_[1] = hn::Set(kPairs, last.own);
    coarse_ = hn::Set(kPairs, static_cast<std::int16_t>(first.green >> 8 | (last.green & ~0xFF)));
    fine_ = hn::Set(kPairs, static_cast<std::int16_t>((first.green & 0xFF) | last.green << 8));
  }

  static HWY_INLINE Chroma Take(const Chroma& first, const Chroma& last) {
    Chroma both;
    for (const int odd : {0, 1}) both[odd] = JoinHighBytes(first[odd], last[odd]);
    return both;
  }

  HWY_INLINE Colours Apply(Bytes luma, const Chroma& chroma, int odd) const {
    const Pairs y = odd == 1 ? HighBytes(luma) : LowBytes(luma);
    const auto weighed = [&](Pairs weights)
                             DCTSIM_LAMBDA { return DotBytes(weights, chroma[odd]); };
    Colours colours;
    colours[0] = y + hn::MulFixedPoint15(weighed(hn::Set(kPairs, 2)), own_[0]);
    // libjpeg rounds the negative of this sum. That is the same, since no chroma gives a tie.
    colours[1] = y - Rounded<7>(weighed(coarse_) + hn::ShiftRight<8>(weighed(fine_)));
    colours[2] = y + hn::MulFixedPoint15(weighed(hn::Set(kPairs, 2 << 8)), own_[1]);
    return colours;
  }

 private:
  Vectors<Pairs, 2> own_;
  Pairs coarse_;  // The high bytes of green's two weights.
  Pairs fine_;
};

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_COLOUR_INVERSE_MATRIX_INL_H_
