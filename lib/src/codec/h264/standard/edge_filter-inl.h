// The deblocking filter on the edges of a macroblock and inside it (8.7.2.3 and 8.7.2.4).

#if defined(DCTSIM_SRC_CODEC_H264_STANDARD_EDGE_FILTER_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_H264_STANDARD_EDGE_FILTER_INL_H_
#undef DCTSIM_SRC_CODEC_H264_STANDARD_EDGE_FILTER_INL_H_
#else
#define DCTSIM_SRC_CODEC_H264_STANDARD_EDGE_FILTER_INL_H_
#endif

#include "codec/h264/standard/rows-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::h264::HWY_NAMESPACE {

// The boundary strengths of the four stretches of an edge that has no intra side. They are one
// word, so that an Edge is passed in a register and never put together in memory.
struct Strengths {
  static constexpr unsigned kApart = 1 << 4;  // Its vectors are, which makes all at least 1.

  bool any() const { return bits != 0; }

  unsigned bits = 0;  // Below kApart, one for each stretch that has 2.
};

// Those of an intra macroblock's edges: 4 around it, and 3 inside.
template <int kStrength>
struct Strength {
  static constexpr bool any() { return true; }
};

// Twice over, so that a vector of it is one load.
struct Threshold {
  // NOLINTNEXTLINE(google-explicit-constructor)
  constexpr Threshold(std::int16_t value) : twice{value, value} {}
  HWY_INLINE Row All() const { return BroadcastPair(kRow, twice.data()); }

  std::array<std::int16_t, 2> twice;
};

// Tables 8-16 and 8-17.
struct Thresholds {
  Threshold alpha;
  Threshold beta;
  std::array<Threshold, 3> clipping;  // For the strengths 1 to 3.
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

template <class ItsStrengths>
struct Edge {
  bool filtered() const { return strengths.any() && qp >= kLeastFilteredQp; }
  const Thresholds& thresholds() const { return kThresholds[qp - kLeastFilteredQp]; }

  int qp;  // The mean of its two sides.
  [[no_unique_address]] ItsStrengths strengths;
};

enum class Plane { kLuma, kChroma };

// The samples across an edge are p3 to p0, then q0 to q3. Each lane is one crossing.
template <Plane kPlane>
class EdgeFilter {
  static constexpr bool kLuma = kPlane == Plane::kLuma;

 public:
  // It changes the lines on both sides of `q0`.
  HWY_INLINE explicit EdgeFilter(Row* q0) : q0_(q0) {}

  // `first` is the first lane's place along the edge. The results still have to be saturated.
  HWY_INLINE void Filter(Edge<Strength<4>> edge, int /*first*/) {
    const Row filtered = Filtered(edge.thresholds());
    const Row small = hn::ShiftRight<2>(edge.thresholds().alpha.All()) + Splat(2);
    FilterStrongly(filtered, Below(hn::Abs(p(0) - q(0)), small));
  }

  HWY_INLINE void Filter(Edge<Strength<3>> edge, int /*first*/) {
    FilterNormally(Filtered(edge.thresholds()), edge.thresholds().clipping[2].All());
  }

  HWY_INLINE void Filter(Edge<Strengths> edge, int first) {
    alignas(32) static constexpr auto kStretches = [] {
      std::array<std::int16_t, 16> bits = {};
      for (int i = 0; i < 16; ++i) {
        bits[i] = static_cast<std::int16_t>(1 << (kLuma ? i / 4 : i % 8 / 2));
      }
      return bits;
    }();
    const Thresholds& thresholds = edge.thresholds();
    const Row bits = Splat(static_cast<int>(edge.strengths.bits));
    const Row coded = hn::VecFromMask(kRow, hn::TestBit(bits, hn::Load(kRow, &kStretches[first])));
    FilterNormally(
        Filtered(thresholds) & (coded | Below(Splat(Strengths::kApart - 1), bits)),
        hn::IfVecThenElse(coded, thresholds.clipping[1].All(), thresholds.clipping[0].All()));
  }

 private:
  HWY_INLINE Row& p(int i) { return q0_[-1 - i]; }
  HWY_INLINE Row& q(int i) { return q0_[i]; }

  // All ones where it is.
  static HWY_INLINE Row Below(Row value, Row limit) { return hn::VecFromMask(kRow, value < limit); }
  static HWY_INLINE Row Within(Row value, Row limit) {
    return hn::Min(hn::Max(value, hn::Neg(limit)), limit);
  }

  HWY_INLINE Row Filtered(const Thresholds& thresholds) {
    beta_ = thresholds.beta.All();
    return Below(hn::Abs(p(0) - q(0)), thresholds.alpha.All()) &
           Below(hn::Max(hn::Abs(p(1) - p(0)), hn::Abs(q(1) - q(0))), beta_);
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
    // `near` is p0 or q0, and the others on its side lie `away` from it.
    const auto side = [&](Row* near, std::ptrdiff_t away, Row other0, Row other1) DCTSIM_LAMBDA {
      Row& s0 = near[0];
      Row& s1 = near[away];
      const Row gentle = hn::IfVecThenElse(filtered, Rounded<2>(s1 + s1 + s0 + other1), s0);
      if constexpr (kLuma) {
        Row& s2 = near[2 * away];
        const Row wide = filtered & small_jump & Smooth(s2, s0);
        const Row three = s1 + s0 + other0;
        const Row four = three + s2;
        s0 = hn::IfVecThenElse(wide, Rounded<3>(four + three + other1), gentle);
        s1 = hn::IfVecThenElse(wide, Rounded<2>(four), s1);
        s2 = hn::IfVecThenElse(wide, Rounded<3>(four + hn::ShiftLeft<1>(s2 + near[3 * away])), s2);
      } else {
        s0 = gentle;
      }
    };
    const Row p0 = p(0);
    const Row p1 = p(1);
    side(&p(0), -1, q(0), q(1));
    side(&q(0), 1, p0, p1);
  }

  Row* q0_;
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

// Filters eight columns of sixteen rows as `filter(lines)` does to eight rows. The second eight
// rows lie `to_second` further than the first. Three rounds turn eight rows of eight bytes, two in
// each part, into the columns, and back.
template <class Filter>
HWY_INLINE void FilterColumns(std::uint8_t* corner, std::ptrdiff_t stride, std::ptrdiff_t to_second,
                              const Filter& filter) {
  AcrossRow([&](int first) DCTSIM_LAMBDA {
    std::uint8_t* const left = corner + first / 8 * to_second;
    const auto row = [&](int y) DCTSIM_LAMBDA {
      return LoadParts(kRowBytes, left + y * stride, to_second);
    };
    // The first round of the transposition comes with the loads.
    Vectors<RowBytes, 4> pairs;
    Repeat<4, true>([&](int i)
                        DCTSIM_LAMBDA { pairs[i] = ZipLow<std::uint8_t>(row(i), row(i + 4)); });
    ZipRounds<std::uint8_t, 2>(pairs);
    Vectors<Row, 8> lines;
    Repeat<4, true>([&](int i) DCTSIM_LAMBDA {
      lines[2 * i] = Cast<std::int16_t>(ZipLow<std::uint8_t>(pairs[i], hn::Zero(kRowBytes)));
      lines[2 * i + 1] = Cast<std::int16_t>(ZipHigh<std::uint8_t>(pairs[i], hn::Zero(kRowBytes)));
    });
    filter(lines, first);
    Repeat<4, true>([&](int i) DCTSIM_LAMBDA { pairs[i] = Pack(lines[2 * i], lines[2 * i + 1]); });
    ZipRounds<std::uint8_t, 3>(pairs);
    Repeat<4, true>([&](int i) DCTSIM_LAMBDA {
      StoreEights(pairs[i], left + 2 * i * stride, stride, to_second);
    });
  });
}

// `past` is the first sample past the edge.
template <bool kVertical, class ItsStrengths>
HWY_NOINLINE void FilterLumaEdge(std::uint8_t* past, std::ptrdiff_t stride,
                                 Edge<ItsStrengths> edge) {
  const auto filter = [&](Vectors<Row, 8>& lines, int first) DCTSIM_LAMBDA {
    EdgeFilter<Plane::kLuma>(&lines[4]).Filter(edge, first);
  };
  if constexpr (kVertical) return FilterColumns(past - 4, stride, 8 * stride, filter);
  AcrossRow([&](int first) DCTSIM_LAMBDA {
    std::uint8_t* const top = past - 4 * stride + first;
    Vectors<Row, 8> lines;
    Repeat<8, true>([&](int i) DCTSIM_LAMBDA { lines[i] = Widen(kRow, top + i * stride); });
    filter(lines, first);
    StoreTwoRows(lines[2], lines[3], top + 2 * stride, stride);
    StoreTwoRows(lines[4], lines[5], top + 4 * stride, stride);
    if constexpr (std::is_same_v<ItsStrengths, Strength<4>>) {
      StoreTwoRows(lines[1], lines[6], top + stride, 5 * stride);
    }
  });
}

// Both edges of a macroblock's U and V. Each reaches two samples to either side, so eight lines
// hold the two.
template <bool kVertical, class Outer, class Inner>
HWY_NOINLINE void FilterChromaEdges(std::uint8_t* corner, std::ptrdiff_t stride,
                                    std::ptrdiff_t to_v, Edge<Outer> outer, Edge<Inner> inner) {
  if constexpr (kVertical) {
    FilterColumns(corner - 2, stride, to_v, [&](Vectors<Row, 8>& lines, int first) DCTSIM_LAMBDA {
      if (outer.filtered()) EdgeFilter<Plane::kChroma>(&lines[2]).Filter(outer, first);
      if (inner.filtered()) EdgeFilter<Plane::kChroma>(&lines[6]).Filter(inner, first);
    });
  } else {
    const auto filter = [&](std::uint8_t* top, auto edge) DCTSIM_LAMBDA {
      AcrossRow([&](int first) DCTSIM_LAMBDA {
        std::uint8_t* const own = top + first / 8 * to_v;
        Vectors<Row, 4> lines;
        Repeat<4, true>([&](int i) DCTSIM_LAMBDA {
          lines[i] = Cast<std::int16_t>(ZipLow<std::uint8_t>(
              LoadParts(kRowBytes, own + i * stride, to_v), hn::Zero(kRowBytes)));
        });
        EdgeFilter<Plane::kChroma>(&lines[2]).Filter(edge, first);
        StoreEights(Pack(lines[1], lines[2]), own + stride, stride, to_v);
      });
    };
    if (outer.filtered()) filter(corner - 2 * stride, outer);
    if (inner.filtered()) filter(corner + 2 * stride, inner);
  }
}

// The three inner edges of an intra macroblock's luma. Each reads what the one before has written,
// so the lines stay in registers.
template <bool kVertical>
HWY_NOINLINE void FilterInnerEdges(std::uint8_t* corner, std::ptrdiff_t stride,
                                   Edge<Strength<3>> inner) {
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
      EdgeFilter<Plane::kLuma>(&lines[4 * edge + 4]).Filter(inner, first);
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
