#include "codec/webp/standard/loop_filter.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/webp/standard/loop_filter.cc"
#include <hwy/foreach_target.h>

#include "simd/words-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::webp::HWY_NAMESPACE {
namespace {

using namespace dctsim::HWY_NAMESPACE;

constexpr hn::FixedTag<std::int8_t, 16> kSigned;
using Signed = hn::Vec<decltype(kSigned)>;
using Lines = Vectors<PartBytes, 8>;  // Sixteen lines across an edge, which lies between 3 and 4.

HWY_INLINE PartBytes Distance(PartBytes a, PartBytes b) {
  return hn::SaturatedSub(a, b) | hn::SaturatedSub(b, a);
}

// All ones where the value is not above the limit.
HWY_INLINE Signed AtMost(PartBytes value, int limit) {
  const PartBytes excess = hn::SaturatedSub(value, hn::Set(kPartBytes, limit));
  return Cast<std::int8_t>(hn::VecFromMask(kPartBytes, excess == hn::Zero(kPartBytes)));
}

// Returns whether any sample may have changed.
template <bool kOuter>
HWY_INLINE bool FilterLines(Lines& lines, int level) {
  const PartBytes near = hn::Max(Distance(lines[2], lines[3]), Distance(lines[4], lines[5]));
  const PartBytes far =
      hn::Max(hn::Max(Distance(lines[0], lines[1]), Distance(lines[1], lines[2])),
              hn::Max(Distance(lines[5], lines[6]), Distance(lines[6], lines[7])));
  const PartBytes step = Distance(lines[3], lines[4]);
  const PartBytes steps = hn::SaturatedAdd(hn::SaturatedAdd(step, step),
                                           hn::ShiftRight<1>(Distance(lines[2], lines[5])));
  const Signed filtered =
      AtMost(hn::Max(near, far), level) & AtMost(steps, 3 * level + (kOuter ? 4 : 0));
  if (hn::AllTrue(kSigned, filtered == hn::Zero(kSigned))) return false;
  const Signed smooth = AtMost(near, level >= 40 ? 2 : level >= 15 ? 1 : 0);

  const auto at = [&](int i) DCTSIM_LAMBDA {
    return Cast<std::int8_t>(lines[i] ^ hn::Set(kPartBytes, 128));
  };
  const auto move = [&](int depth, Signed up, Signed down) DCTSIM_LAMBDA {
    lines[3 - depth] =
        Cast<std::uint8_t>(hn::SaturatedAdd(at(3 - depth), up)) ^ hn::Set(kPartBytes, 128);
    lines[4 + depth] =
        Cast<std::uint8_t>(hn::SaturatedSub(at(4 + depth), down)) ^ hn::Set(kPartBytes, 128);
  };
  Signed w = hn::SaturatedSub(at(2), at(5));
  if constexpr (!kOuter) w = hn::AndNot(smooth, w);
  const Signed rise = hn::SaturatedSub(at(4), at(3));
  w = hn::SaturatedAdd(hn::SaturatedAdd(hn::SaturatedAdd(w, rise), rise), rise) & filtered;
  const Signed common = kOuter ? hn::AndNot(smooth, w) : w;
  const Signed down = hn::ShiftRight<3>(hn::SaturatedAdd(common, hn::Set(kSigned, 4)));
  move(0, hn::ShiftRight<3>(hn::SaturatedAdd(common, hn::Set(kSigned, 3))), down);
  if constexpr (kOuter) {
    const Part both = Cast<std::int16_t>(w & smooth);
    const Part even = hn::ShiftRight<8>(hn::ShiftLeft<8>(both));
    const Part odd = hn::ShiftRight<8>(both);
    Repeat<3, true>([&](int depth) DCTSIM_LAMBDA {
      const auto share = [&](Part of) DCTSIM_LAMBDA {
        return hn::ShiftRight<7>(of * Eight(27 - 9 * depth) + Eight(63));
      };
      const Signed change =
          Cast<std::int8_t>((share(even) & Eight(0xFF)) | hn::ShiftLeft<8>(share(odd)));
      move(depth, change, change);
    });
  } else {
    const Signed half = hn::ShiftRight<1>(down + hn::Set(kSigned, 1)) & smooth;
    move(1, half, half);
  }
  return true;
}

// Four rounds take sixteen rows of eight to their columns, and three take those back to two rows
// each.
template <int kRounds>
HWY_INLINE void ZipRounds(Lines& lines) {
  Repeat<kRounds, true>([&](int /*round*/) DCTSIM_LAMBDA {
    const Lines before = lines;
    Repeat<4, true>([&](int i) DCTSIM_LAMBDA {
      lines[2 * i] = ZipLow<std::uint8_t>(before[i], before[i + 4]);
      lines[2 * i + 1] = ZipHigh<std::uint8_t>(before[i], before[i + 4]);
    });
  });
}

// An edge has two halves of eight samples: those of the luma, or U's and V's. Each points past it.
template <bool kVertical, bool kOuter>
HWY_NOINLINE void FilterEdge(std::array<std::uint8_t*, 2> halves, std::ptrdiff_t stride,
                             int level) {
  const auto row = [&](int half, int y) DCTSIM_LAMBDA {
    return halves[half] + (kVertical ? y * stride - 4 : (y - 4) * stride);
  };
  const auto load = [&](int half, int y) DCTSIM_LAMBDA {
    return hn::Combine(kPartBytes, hn::Zero(kEightBytes), hn::LoadU(kEightBytes, row(half, y)));
  };
  Lines lines;
  Repeat<8, true>([&](int y) DCTSIM_LAMBDA {
    lines[y] = kVertical ? ZipLow<std::uint8_t>(load(0, y), load(1, y))
                         : ZipLow<std::uint64_t>(load(0, y), load(1, y));
  });
  if constexpr (kVertical) ZipRounds<3>(lines);
  if (!FilterLines<kOuter>(lines, level)) return;
  if constexpr (kVertical) ZipRounds<3>(lines);
  Repeat<8, true>([&](int i) DCTSIM_LAMBDA {
    if (!kVertical && (i < (kOuter ? 1 : 2) || i > (kOuter ? 6 : 5))) return;
    hn::StoreU(hn::LowerHalf(kEightBytes, lines[i]), kEightBytes,
               kVertical ? row(i / 4, 2 * i % 8) : row(0, i));
    hn::StoreU(hn::UpperHalf(kEightBytes, lines[i]), kEightBytes,
               kVertical ? row(i / 4, 2 * i % 8 + 1) : row(1, i));
  });
}

template <bool kVertical>
HWY_INLINE void FilterEdges(const PlaneViews& planes, Point index, int level, bool inner_edges) {
  for (const int side : {16, 8}) {
    const auto edge = [&](int at) -> std::array<std::uint8_t*, 2> {
      const Point first = {side * index.x + (kVertical ? at : 0),
                           side * index.y + (kVertical ? 0 : at)};
      if (side == 8) return {At(planes[1], first.x, first.y), At(planes[2], first.x, first.y)};
      return {At(planes[0], first.x, first.y),
              At(planes[0], first.x + (kVertical ? 0 : 8), first.y + (kVertical ? 8 : 0))};
    };
    const std::ptrdiff_t stride = planes[side == 16 ? 0 : 1].stride;
    if ((kVertical ? index.x : index.y) > 0) FilterEdge<kVertical, true>(edge(0), stride, level);
    for (int at = 4; at < side && inner_edges; at += 4) {
      FilterEdge<kVertical, false>(edge(at), stride, level);
    }
  }
}

void FilterMacroblock(const PlaneViews& planes, Point index, int level, bool inner_edges) {
  FilterEdges<true>(planes, index, level, inner_edges);
  FilterEdges<false>(planes, index, level, inner_edges);
}

}  // namespace
}  // namespace dctsim::webp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dctsim::webp {

HWY_EXPORT(FilterMacroblock);

LoopFilter ChooseLoopFilter(Target target) {
  return target.Select(HWY_DISPATCH_TABLE(FilterMacroblock));
}

}  // namespace dctsim::webp
#endif
