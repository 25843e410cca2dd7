// The deblocking filter on one edge of a macroblock or inside it (8.7.2.3 and 8.7.2.4).

#if defined(DCTSIM_SRC_CODEC_H264_STANDARD_EDGE_FILTER_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_H264_STANDARD_EDGE_FILTER_INL_H_
#undef DCTSIM_SRC_CODEC_H264_STANDARD_EDGE_FILTER_INL_H_
#else
#define DCTSIM_SRC_CODEC_H264_STANDARD_EDGE_FILTER_INL_H_
#endif

#include "codec/h264/standard/rows-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::h264::HWY_NAMESPACE {

// The boundary strengths of an edge's four stretches.
struct Strengths {
  int base = 0;        // 0, 1, 3 or 4.
  unsigned coded = 0;  // A bit for each stretch that has 2 instead. Only with a base of 0 or 1.

  bool any() const { return (base | coded) != 0; }
};

// Tables 8-16 and 8-17.
struct Thresholds {
  std::uint8_t alpha;
  std::uint8_t beta;
  std::array<std::uint8_t, 3> clipping;  // For the strengths 1 to 3.
};

inline constexpr int kLeastFilteredQp = 16;
inline constexpr std::array<Thresholds, kMaxQp + 1 - kLeastFilteredQp> kThresholds = {
    {{4, 2, {0, 0, 0}},       {4, 2, {0, 0, 1}},       {5, 2, {0, 0, 1}},
     {6, 3, {0, 0, 1}},       {7, 3, {0, 0, 1}},       {8, 3, {0, 1, 1}},
     {9, 3, {0, 1, 1}},       {10, 4, {1, 1, 1}},      {12, 4, {1, 1, 1}},
     {13, 4, {1, 1, 1}},      {15, 6, {1, 1, 1}},      {17, 6, {1, 1, 2}},
     {20, 7, {1, 1, 2}},      {22, 7, {1, 1, 2}},      {25, 8, {1, 1, 2}},
     {28, 8, {1, 2, 3}},      {32, 9, {1, 2, 3}},      {36, 9, {2, 2, 3}},
     {40, 10, {2, 2, 4}},     {45, 10, {2, 3, 4}},     {50, 11, {2, 3, 4}},
     {56, 11, {3, 3, 5}},     {63, 12, {3, 4, 6}},     {71, 12, {3, 4, 6}},
     {80, 13, {4, 5, 7}},     {90, 13, {4, 5, 8}},     {101, 14, {4, 6, 9}},
     {113, 14, {5, 7, 10}},   {127, 15, {6, 8, 11}},   {144, 15, {6, 8, 13}},
     {162, 16, {7, 10, 14}},  {182, 16, {8, 11, 16}},  {203, 17, {9, 12, 18}},
     {226, 17, {10, 13, 20}}, {255, 18, {11, 15, 23}}, {255, 18, {13, 17, 25}}}};

enum class Plane { kLuma, kChroma };

// The samples across an edge are p3 to p0, then q0 to q3. Each lane is one crossing.
template <Plane kPlane>
class EdgeFilter {
  static constexpr bool kLuma = kPlane == Plane::kLuma;

 public:
  HWY_INLINE EdgeFilter() {}  // NOLINT(modernize-use-equals-default): see Vectors.

  HWY_INLINE Row& p(int i) { return samples_[3 - i]; }
  HWY_INLINE Row& q(int i) { return samples_[4 + i]; }
  HWY_INLINE Row& operator[](int i) { return samples_[i]; }

  // `first` is the first lane's place along the edge. The results still have to be saturated.
  HWY_INLINE void Filter(const Thresholds& thresholds, Strengths strengths, int first) {
    const Row alpha = Splat(thresholds.alpha);
    beta_ = Splat(thresholds.beta);
    const Row jump = hn::Abs(p(0) - q(0));
    const Row filtered =
        Below(jump, alpha) & Below(hn::Max(hn::Abs(p(1) - p(0)), hn::Abs(q(1) - q(0))), beta_);
    if (strengths.base == 4) {
      return FilterStrongly(filtered, Below(jump, Splat((thresholds.alpha >> 2) + 2)));
    }
    alignas(32) static constexpr auto kStretches = [] {
      std::array<std::int16_t, 16> bits = {};
      for (int i = 0; i < 16; ++i) {
        bits[i] = static_cast<std::int16_t>(1 << (kLuma ? i / 4 : i % 8 / 2));
      }
      return bits;
    }();
    const auto coded =
        hn::TestBit(Splat(static_cast<int>(strengths.coded)), hn::Load(kRow, &kStretches[first]));
    const Row clipping =
        hn::IfThenElse(coded, Splat(thresholds.clipping[1]),
                       Splat(strengths.base == 0 ? -1 : thresholds.clipping[strengths.base - 1]));
    FilterNormally(hn::AndNot(hn::ShiftRight<15>(clipping), filtered), clipping);
  }

 private:
  // All ones where it is.
  static HWY_INLINE Row Below(Row value, Row limit) { return hn::VecFromMask(kRow, value < limit); }
  static HWY_INLINE Row Within(Row value, Row limit) {
    return hn::Min(hn::Max(value, hn::Neg(limit)), limit);
  }

  HWY_INLINE Row Smooth(Row outer, Row inner) const { return Below(hn::Abs(outer - inner), beta_); }

  DCTSIM_OPERATION void FilterNormally(Row filtered, Row clipping) {
    const Row step = Rounded<3>(hn::ShiftLeft<2>(q(0) - p(0)) + p(1) - q(1));
    Row limit = clipping + Splat(1);
    if constexpr (kLuma) {
      const Row mean = Cast<std::int16_t>(
          hn::AverageRound(Cast<std::uint16_t>(p(0)), Cast<std::uint16_t>(q(0))));
      limit = clipping;
      const auto side = [&](Row s0, Row& s1, Row s2) DCTSIM_LAMBDA {
        const Row smooth = Smooth(s2, s0) & filtered;
        s1 += Within(hn::ShiftRight<1>(s2 + mean) - s1, clipping) & smooth;
        limit -= smooth;
      };
      side(p(0), p(1), p(2));
      side(q(0), q(1), q(2));
    }
    const Row change = Within(step, limit) & filtered;
    p(0) += change;
    q(0) -= change;
  }

  DCTSIM_OPERATION void FilterStrongly(Row filtered, Row small_jump) {
    const auto side = [&](Row& s0, Row& s1, Row& s2, const Row& s3, Row other0,
                          Row other1) DCTSIM_LAMBDA {
      const Row gentle = hn::IfVecThenElse(filtered, Rounded<2>(s1 + s1 + s0 + other1), s0);
      if constexpr (kLuma) {
        const Row wide = filtered & small_jump & Smooth(s2, s0);
        const Row near = s1 + s0 + other0;
        const Row four = near + s2;
        s0 = hn::IfVecThenElse(wide, Rounded<3>(four + near + other1), gentle);
        s1 = hn::IfVecThenElse(wide, Rounded<2>(four), s1);
        s2 = hn::IfVecThenElse(wide, Rounded<3>(four + hn::ShiftLeft<1>(s2 + s3)), s2);
      } else {
        s0 = gentle;
      }
    };
    const Row p0 = p(0);
    const Row p1 = p(1);
    side(p(0), p(1), p(2), p(3), q(0), q(1));
    side(q(0), q(1), q(2), q(3), p0, p1);
  }

  Vectors<Row, 8> samples_;
  Row beta_;
};

// Each part holds eight bytes of two rows.
template <class V>
HWY_INLINE void StoreEights(V bytes, std::uint8_t* to, std::ptrdiff_t stride,
                            std::ptrdiff_t to_second) {
  const hn::Half<hn::DFromV<V>> half;
  if constexpr (hn::MaxLanes(half) == 8) {
    hn::StoreU(hn::LowerHalf(half, bytes), half, to);
    hn::StoreU(hn::UpperHalf(half, bytes), half, to + stride);
  } else {
    StoreEights(hn::LowerHalf(half, bytes), to, stride, 0);
    StoreEights(hn::UpperHalf(half, bytes), to + to_second, stride, 0);
  }
}

// In these two, `edge` is the first sample past the edge, and the second half of its length lies
// `to_second` further: eight samples on in the luma, or in V.
template <Plane kPlane>
HWY_NOINLINE void FilterHorizontalEdge(std::uint8_t* edge, std::ptrdiff_t stride,
                                       std::ptrdiff_t to_second, const Thresholds& thresholds,
                                       Strengths strengths) {
  constexpr bool kLuma = kPlane == Plane::kLuma;
  AcrossRow([&](int first) DCTSIM_LAMBDA {
    std::uint8_t* const top = edge - 4 * stride + first / 8 * to_second;
    EdgeFilter<kPlane> filter;
    Repeat<8, true>([&](int i) DCTSIM_LAMBDA {
      if constexpr (kLuma) {
        filter[i] = Widen(kRow, top + i * stride);
      } else {
        filter[i] =
            i < 2 || i > 5
                ? hn::Zero(kRow)
                : Cast<std::int16_t>(ZipLow<std::uint8_t>(
                      LoadParts(kRowBytes, top + i * stride, to_second), hn::Zero(kRowBytes)));
      }
    });
    filter.Filter(thresholds, strengths, first);
    if constexpr (kLuma) {
      StoreTwoRows(filter[2], filter[3], top + 2 * stride, stride);
      StoreTwoRows(filter[4], filter[5], top + 4 * stride, stride);
      if (strengths.base == 4) StoreTwoRows(filter[1], filter[6], top + stride, 5 * stride);
    } else {
      StoreEights(Pack(filter[3], filter[4]), top + 3 * stride, stride, to_second);
    }
  });
}

// Three rounds turn eight rows of eight bytes, two in each part, into the columns, and back.
template <Plane kPlane>
HWY_NOINLINE void FilterVerticalEdge(std::uint8_t* edge, std::ptrdiff_t stride,
                                     std::ptrdiff_t to_second, const Thresholds& thresholds,
                                     Strengths strengths) {
  AcrossRow([&](int first) DCTSIM_LAMBDA {
    std::uint8_t* const left = edge - 4 + first / 8 * to_second;
    const auto row = [&](int y) DCTSIM_LAMBDA {
      return LoadParts(kRowBytes, left + y * stride, to_second);
    };
    // The first round of the transposition comes with the loads.
    Vectors<RowBytes, 4> pairs;
    Repeat<4, true>([&](int i)
                        DCTSIM_LAMBDA { pairs[i] = ZipLow<std::uint8_t>(row(i), row(i + 4)); });
    ZipRounds<std::uint8_t, 2>(pairs);
    EdgeFilter<kPlane> filter;
    Repeat<4, true>([&](int i) DCTSIM_LAMBDA {
      filter[2 * i] = Cast<std::int16_t>(ZipLow<std::uint8_t>(pairs[i], hn::Zero(kRowBytes)));
      filter[2 * i + 1] = Cast<std::int16_t>(ZipHigh<std::uint8_t>(pairs[i], hn::Zero(kRowBytes)));
    });
    filter.Filter(thresholds, strengths, first);
    Repeat<4, true>([&](int i) DCTSIM_LAMBDA {
      if (kPlane == Plane::kLuma || i == 1 || i == 2) {
        pairs[i] = Pack(filter[2 * i], filter[2 * i + 1]);
      }
    });
    ZipRounds<std::uint8_t, 3>(pairs);
    Repeat<4, true>([&](int i) DCTSIM_LAMBDA {
      StoreEights(pairs[i], left + 2 * i * stride, stride, to_second);
    });
  });
}

// The three inner edges of an intra macroblock's luma. Each reads what the one before has written,
// so the lines stay in registers.
template <bool kVertical>
HWY_NOINLINE void FilterInnerEdges(std::uint8_t* corner, std::ptrdiff_t stride,
                                   const Thresholds& thresholds) {
  AcrossRow([&](int first) DCTSIM_LAMBDA {
    std::uint8_t* const start = corner + first * (kVertical ? stride : 1);
    Vectors<Row, 16> lines;
    Vectors<RowBytes, 8> pairs;
    if constexpr (kVertical) {
      Repeat<8, true>([&](int y) DCTSIM_LAMBDA {
        pairs[y] = LoadParts(kRowBytes, start + y * stride, 8 * stride);
      });
      ZipRounds<std::uint8_t, 3>(pairs);
      Repeat<8, true>([&](int i) DCTSIM_LAMBDA {
        lines[2 * i] = Cast<std::int16_t>(ZipLow<std::uint8_t>(pairs[i], hn::Zero(kRowBytes)));
        lines[2 * i + 1] = Cast<std::int16_t>(ZipHigh<std::uint8_t>(pairs[i], hn::Zero(kRowBytes)));
      });
    } else {
      Repeat<16, true>([&](int y) DCTSIM_LAMBDA { lines[y] = Widen(kRow, start + y * stride); });
    }
    Repeat<3, true>([&](int edge) DCTSIM_LAMBDA {
      EdgeFilter<Plane::kLuma> filter;
      Repeat<8, true>([&](int i) DCTSIM_LAMBDA { filter[i] = lines[4 * edge + i]; });
      filter.Filter(thresholds, {3}, first);
      Repeat<8, true>([&](int i) DCTSIM_LAMBDA { lines[4 * edge + i] = filter[i]; });
    });
    Repeat<6, true>([&](int i) DCTSIM_LAMBDA {
      const int y = 2 * i + 2;
      if constexpr (kVertical) {
        pairs[i + 1] = Pack(lines[y], lines[y + 1]);
      } else {
        StoreTwoRows(lines[y], lines[y + 1], start + y * stride, stride);
      }
    });
    if constexpr (kVertical) {
      ZipRounds<std::uint8_t, 4>(pairs);
      Repeat<8, true>([&](int y)
                          DCTSIM_LAMBDA { StoreParts(pairs[y], start + y * stride, 8 * stride); });
    }
  });
}

}  // namespace dctsim::h264::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_H264_STANDARD_EDGE_FILTER_INL_H_
