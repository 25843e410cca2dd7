// The deblocking filter of luma (8.7.2.5), on eight lines across an edge at once.

#if defined(DCTSIM_SRC_CODEC_HEVC_STANDARD_EDGE_FILTER_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_HEVC_STANDARD_EDGE_FILTER_INL_H_
#undef DCTSIM_SRC_CODEC_HEVC_STANDARD_EDGE_FILTER_INL_H_
#else
#define DCTSIM_SRC_CODEC_HEVC_STANDARD_EDGE_FILTER_INL_H_
#endif

#include "codec/hevc/standard/routines.h"
#include "simd/words-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::hevc::HWY_NAMESPACE {

using namespace dctsim::HWY_NAMESPACE;

// Four lines are judged together, by their first and their last.
HWY_INLINE Part OuterSum(Part lines) {
  static constexpr Shuffle kFirst = Shuffle::From([](int i) { return i / 8 * 8 + i % 2; });
  static constexpr Shuffle kLast = Shuffle::From([](int i) { return i / 8 * 8 + 6 + i % 2; });
  const PartBytes bytes = Cast<std::uint8_t>(lines);
  return Cast<std::int16_t>(Shuffled(bytes, kFirst)) + Cast<std::int16_t>(Shuffled(bytes, kLast));
}

HWY_INLINE Part Within(Part limit, Part value) {
  return hn::Min(hn::Max(value, hn::Neg(limit)), limit);
}

// The edge lies between samples 3 and 4. Returns whether any may have changed.
HWY_INLINE bool FilterLines(Vectors<Part, 8>& s, int beta, int tc) {
  const auto bend = [](Part near, Part middle, Part far)
                        DCTSIM_LAMBDA { return hn::Abs(near + far - middle - middle); };
  const std::array bends = {bend(s[3], s[2], s[1]), bend(s[4], s[5], s[6])};
  const auto filtered = OuterSum(bends[0] + bends[1]) < Eight(beta);
  if (hn::AllFalse(kPart, filtered)) return false;

  const auto flat = hn::And(hn::And(hn::ShiftLeft<1>(bends[0] + bends[1]) < Eight(beta >> 2),
                                    hn::Abs(s[0] - s[3]) + hn::Abs(s[4] - s[7]) < Eight(beta >> 3)),
                            hn::Abs(s[3] - s[4]) < Eight((5 * tc + 1) >> 1));
  const auto strong = hn::And(filtered, OuterSum(hn::VecFromMask(kPart, flat)) == Eight(-2));
  const Part step = Rounded<4>(Eight(9) * (s[4] - s[3]) - Eight(3) * (s[5] - s[2]));
  const auto weak = hn::And(filtered, hn::Abs(step) < Eight(10 * tc));
  const Part delta = hn::IfThenElseZero(weak, Within(Eight(tc), step));

  const Vectors<Part, 8> before = s;
  Repeat<2, true>([&](int side) DCTSIM_LAMBDA {
    // The i-th from the edge on this side. Those below zero are on the other.
    const auto index = [&](int i) { return side == 0 ? 3 - i : 4 + i; };
    const auto at = [&](int i) DCTSIM_LAMBDA { return before[index(i)]; };
    const auto put = [&](int i, Part strongly, Part weakly) DCTSIM_LAMBDA {
      s[index(i)] = at(i) + hn::IfThenElse(strong, Within(Eight(2 * tc), strongly - at(i)), weakly);
    };
    const Part own = side == 0 ? delta : hn::Neg(delta);
    const auto deep = hn::And(weak, OuterSum(bends[side]) < Eight((beta + (beta >> 1)) >> 3));
    const Part second =
        Within(Eight(tc >> 1), hn::ShiftRight<1>(Rounded<1>(at(2) + at(0)) - at(1) + own));
    const Part three = at(1) + at(0) + at(-1);
    const Part four = at(2) + three;
    put(0, Rounded<3>(four + three + at(-2)), own);
    put(1, Rounded<2>(four), hn::IfThenElseZero(deep, second));
    put(2, Rounded<3>(hn::ShiftLeft<1>(at(3) + at(2)) + four), hn::Zero(kPart));
  });
  return true;
}

template <bool kVerticalEdge>
void FilterEdge(const Edge& edge) {
  const std::ptrdiff_t stride = edge.stride;
  std::uint8_t* const corner = edge.first - 4 * (kVerticalEdge ? 1 : stride);
  Vectors<Part, 8> rows;
  Repeat<8, true>([&](int y) DCTSIM_LAMBDA { rows[y] = Widen(kPart, corner + y * stride); });
  if constexpr (kVerticalEdge) TransposeBlocks<8>(rows);
  if (!FilterLines(rows, edge.beta, edge.tc)) return;
  if constexpr (kVerticalEdge) TransposeBlocks<8>(rows);
  Repeat<kVerticalEdge ? 4 : 3, true>([&](int i) DCTSIM_LAMBDA {
    const int y = kVerticalEdge ? 2 * i : 2 * i + 1;
    StoreTwoRows(rows[y], rows[y + 1], corner + y * stride, stride);
  });
}

}  // namespace dctsim::hevc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_HEVC_STANDARD_EDGE_FILTER_INL_H_
