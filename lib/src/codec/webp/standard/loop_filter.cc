#include "codec/webp/standard/loop_filter.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/webp/standard/loop_filter.cc"
#include <hwy/foreach_target.h>

#include "simd/words-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::webp::HWY_NAMESPACE {
namespace {

using namespace dctsim::HWY_NAMESPACE;

// Eight lines along an edge. Each part of a vector has sixteen samples of one: the luma's, or U's
// and V's.
template <class V>
using Lines = Vectors<V, 8>;

template <class V>
HWY_INLINE V Distance(V a, V b) {
  return hn::SaturatedSub(a, b) | hn::SaturatedSub(b, a);
}

// All ones where the value is not above the limit.
template <class V>
HWY_INLINE As<std::int8_t, V> AtMost(V value, int limit) {
  const hn::DFromV<V> tag;
  const V excess = hn::SaturatedSub(value, hn::Set(tag, limit));
  return Cast<std::int8_t>(hn::VecFromMask(tag, excess == hn::Zero(tag)));
}

// The edge lies between lines 3 and 4.
template <bool kOuter, class V>
HWY_INLINE void FilterLines(Lines<V>& lines, int level) {
  using Signed = As<std::int8_t, V>;
  const hn::DFromV<Signed> tag;
  const V near = hn::Max(Distance(lines[2], lines[3]), Distance(lines[4], lines[5]));
  const V far = hn::Max(hn::Max(Distance(lines[0], lines[1]), Distance(lines[1], lines[2])),
                        hn::Max(Distance(lines[5], lines[6]), Distance(lines[6], lines[7])));
  const V step = Distance(lines[3], lines[4]);
  const V steps = hn::SaturatedAdd(hn::SaturatedAdd(step, step),
                                   hn::ShiftRight<1>(Distance(lines[2], lines[5])));
  const Signed filtered =
      AtMost(hn::Max(near, far), level) & AtMost(steps, 3 * level + (kOuter ? 4 : 0));
  const Signed smooth = AtMost(near, level >= 40 ? 2 : level >= 15 ? 1 : 0);

  const V middle = hn::Set(hn::DFromV<V>(), 128);
  const auto at = [&](int i) DCTSIM_LAMBDA { return Cast<std::int8_t>(lines[i] ^ middle); };
  const auto move = [&](int depth, Signed up, Signed down) DCTSIM_LAMBDA {
    lines[3 - depth] = Cast<std::uint8_t>(hn::SaturatedAdd(at(3 - depth), up)) ^ middle;
    lines[4 + depth] = Cast<std::uint8_t>(hn::SaturatedSub(at(4 + depth), down)) ^ middle;
  };
  Signed w = hn::SaturatedSub(at(2), at(5));
  if constexpr (!kOuter) w = hn::AndNot(smooth, w);
  const Signed rise = hn::SaturatedSub(at(4), at(3));
  w = hn::SaturatedAdd(hn::SaturatedAdd(hn::SaturatedAdd(w, rise), rise), rise) & filtered;
  const Signed common = kOuter ? hn::AndNot(smooth, w) : w;
  const Signed down = hn::ShiftRight<3>(hn::SaturatedAdd(common, hn::Set(tag, 4)));
  move(0, hn::ShiftRight<3>(hn::SaturatedAdd(common, hn::Set(tag, 3))), down);
  if constexpr (kOuter) {
    const auto both = Cast<std::int16_t>(w & smooth);
    const hn::DFromV<As<std::int16_t, V>> words;
    const auto even = hn::ShiftRight<8>(hn::ShiftLeft<8>(both));
    const auto odd = hn::ShiftRight<8>(both);
    Repeat<3, true>([&](int depth) DCTSIM_LAMBDA {
      const auto share = [&](auto of) DCTSIM_LAMBDA {
        return hn::ShiftRight<7>(of * hn::Set(words, static_cast<std::int16_t>(27 - 9 * depth)) +
                                 hn::Set(words, 63));
      };
      const Signed change = Cast<std::int8_t>(LowBytes(share(even)) | hn::ShiftLeft<8>(share(odd)));
      move(depth, change, change);
    });
  } else {
    const Signed half = hn::ShiftRight<1>(down + hn::Set(tag, 1)) & smooth;
    move(1, half, half);
  }
}

// A macroblock's luma or chroma, as two halves of eight samples along the edges.
struct Strip {
  std::array<std::uint8_t*, 2> halves;
  std::ptrdiff_t stride;
};

// The vertical or the horizontal edges of as many strips as a vector has parts. Strip 0 is the
// luma.
template <bool kVertical, int kFirstStrip>
class Edges {
 public:
  HWY_INLINE Edges(const PlaneViews& planes, Point index) {
    std::uint8_t* const luma =
        At(planes[0], std::ptrdiff_t{16} * index.x, std::ptrdiff_t{16} * index.y);
    const auto chroma = [&](int p) {
      return At(planes[p], std::ptrdiff_t{8} * index.x, std::ptrdiff_t{8} * index.y);
    };
    strips_ = {{{{luma, luma + 8 * (kVertical ? planes[0].stride : 1)}, planes[0].stride},
                {{chroma(1), chroma(2)}, planes[1].stride}}};
  }

  // Each edge reads what the one before has written, so the lines stay in registers.
  HWY_INLINE void Filter(int level, bool outer, bool inner) const {
    Lines<RowBytes> first;
    if (!inner) {
      if (outer) FilterOuter(level, first);
      return;
    }
    first = Load(kRowBytes, 0);
    if (outer) FilterOuter(level, first);
    FilterLines<false>(first, level);
    if constexpr (kFirstStrip == 0) FilterLastTwo(level, first);
    Store(first, 0);
  }

 private:
  HWY_INLINE void FilterOuter(int level, Lines<RowBytes>& first) const {
    Lines<RowBytes> lines = Load(kRowBytes, -4);
    FilterLines<true>(lines, level);
    Repeat<3, true>([&](int i) DCTSIM_LAMBDA { first[i] = lines[4 + i]; });
    Store(lines, -4);
  }

  // The chroma has none such.
  HWY_INLINE void FilterLastTwo(int level, Lines<RowBytes>& first) const {
    Lines<PartBytes> last = Load(kPartBytes, 8);
    Lines<PartBytes> middle;
    Repeat<4, true>([&](int i) DCTSIM_LAMBDA {
      middle[i] = PartOf(first[4 + i], 0);
      middle[4 + i] = last[i];
    });
    FilterLines<false>(middle, level);
    Repeat<2, true>([&](int i) DCTSIM_LAMBDA {
      const RowBytes before = first[6 + i];
      first[6 + i] = Joined(
          kRowBytes,
          [&](int part) DCTSIM_LAMBDA { return part == 0 ? middle[2 + i] : PartOf(before, part); },
          0);
      last[i] = middle[4 + i];
    });
    FilterLines<false>(last, level);
    Store(last, 8);
  }

  // Of the eight lines from `at` on, or across them.
  HWY_INLINE std::uint8_t* RowAt(int strip, int half, int at, int y) const {
    const auto [halves, stride] = strips_[strip];
    return halves[half] + (kVertical ? y * stride + at : (at + y) * stride);
  }

  // For vertical edges, three rounds take eight zipped pairs of rows to their columns, and three
  // more take those back to two rows each.
  template <class Tag>
  HWY_INLINE Lines<hn::Vec<Tag>> Load(Tag tag, int at) const {
    Lines<hn::Vec<Tag>> lines;
    Repeat<8, true>([&](int y) DCTSIM_LAMBDA {
      const auto in_strip = [&](int strip) DCTSIM_LAMBDA {
        if (!kVertical && strip == 0) return hn::LoadU(kPartBytes, RowAt(strip, 0, at, y));
        const auto half = [&](int i) DCTSIM_LAMBDA {
          return hn::ZeroExtendVector(kPartBytes, hn::LoadU(kEightBytes, RowAt(strip, i, at, y)));
        };
        return kVertical ? ZipLow<std::uint8_t>(half(0), half(1))
                         : ZipLow<std::uint64_t>(half(0), half(1));
      };
      lines[y] = Joined(tag, in_strip, kFirstStrip);
    });
    if constexpr (kVertical) ZipRounds<std::uint8_t, 3>(lines);
    return lines;
  }

  template <class V>
  HWY_INLINE void Store(Lines<V> lines, int at) const {
    if constexpr (kVertical) ZipRounds<std::uint8_t, 3>(lines);
    Repeat<8, true>([&](int i) DCTSIM_LAMBDA {
      Repeat<hn::MaxLanes(hn::DFromV<V>()) / 16, true>([&](int part) DCTSIM_LAMBDA {
        const int strip = kFirstStrip + part;
        const PartBytes both = PartOf(lines[i], part);
        if (!kVertical && strip == 0) return hn::StoreU(both, kPartBytes, RowAt(strip, 0, at, i));
        hn::StoreU(hn::LowerHalf(kEightBytes, both), kEightBytes,
                   kVertical ? RowAt(strip, i / 4, at, 2 * i % 8) : RowAt(strip, 0, at, i));
        hn::StoreU(hn::UpperHalf(kEightBytes, both), kEightBytes,
                   kVertical ? RowAt(strip, i / 4, at, 2 * i % 8 + 1) : RowAt(strip, 1, at, i));
      });
    });
  }

  std::array<Strip, 2> strips_;
};

template <int kFirstStrip>
HWY_INLINE void FilterStrips(const PlaneViews& planes, Point index, int level, bool inner_edges) {
  Edges<true, kFirstStrip>(planes, index).Filter(level, index.x > 0, inner_edges);
  Edges<false, kFirstStrip>(planes, index).Filter(level, index.y > 0, inner_edges);
  if constexpr (kFirstStrip == 0 && sizeof(RowBytes) == sizeof(PartBytes)) {
    FilterStrips<1>(planes, index, level, inner_edges);
  }
}

void FilterMacroblock(const PlaneViews& planes, Point index, int level, bool inner_edges) {
  FilterStrips<0>(planes, index, level, inner_edges);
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
