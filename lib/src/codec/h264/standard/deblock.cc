#include "codec/h264/standard/deblock.h"

#include <cstdlib>
#include <type_traits>

#include "codec/h264/standard/scaling.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/h264/standard/deblock.cc"
#include <hwy/foreach_target.h>

#include "codec/h264/standard/edge_filter-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::h264::HWY_NAMESPACE {
namespace {

// A bit for each coded 4x4 block in the i-th column of the luma, or in its i-th row.
template <bool kColumn>
HWY_INLINE unsigned CodedAlong(const Macroblock& macroblock, int i) {
  if constexpr (!kColumn) return macroblock.coded >> (4 * i) & 0xF;
  return (macroblock.coded >> i & 0x1111) * 0x1248 >> 12 & 0xF;
}

// 8.7.2.1, between two inter macroblocks.
template <bool kVertical>
HWY_INLINE Strengths StrengthsBetween(const Macroblock& p, const Macroblock& q) {
  const bool apart = (std::abs(p.vector.x - q.vector.x) | std::abs(p.vector.y - q.vector.y)) >= 4;
  return {Strengths::kApart * apart | CodedAlong<kVertical>(p, 3) | CodedAlong<kVertical>(q, 0)};
}

// Whether there is plainly nothing to filter between them, or inside either.
HWY_INLINE bool AreSeamless(const Macroblock& p, const Macroblock& q) {
  return AllOf(p.vector == q.vector, ((p.coded | q.coded) & kLumaBlocks) == 0, !p.intra(),
               !q.intra());
}

class MacroblockFilter {
 public:
  HWY_INLINE MacroblockFilter(const PictureHeader& header, const StoredPicture& picture,
                              Point index)
      : luma_(At(picture[0], std::ptrdiff_t{16} * index.x, std::ptrdiff_t{16} * index.y)),
        chroma_(At(picture[1], std::ptrdiff_t{8} * index.x, std::ptrdiff_t{8} * index.y)),
        luma_stride_(picture[0].stride),
        chroma_stride_(picture[1].stride),
        to_v_(picture[2].data - picture[1].data),
        chroma_qp_offset_(header.chroma_qp_offset) {}

  // `before` is the neighbour across the first edge, or null.
  template <bool kVertical>
  HWY_INLINE void FilterEdges(const Macroblock* before, const Macroblock& own) const {
    if (before == nullptr) {
      FilterWith<kVertical>(own, Strengths{}, own);
    } else if (before->intra() || own.intra()) {
      FilterWith<kVertical>(*before, Strength<4>{}, own);
    } else {
      FilterWith<kVertical>(*before, StrengthsBetween<kVertical>(*before, own), own);
    }
  }

  // The same in three steps, for an intra macroblock that has that neighbour.
  template <bool kVertical>
  HWY_INLINE void FilterIntraOuter(const Macroblock& before, const Macroblock& own) const {
    FilterLuma<kVertical>(0, Edge<Strength<4>>{(before.qp + own.qp + 1) >> 1, {}});
  }

  template <bool kVertical>
  HWY_INLINE void FilterIntraInner(const Macroblock& own) const {
    const Edge<Strength<3>> inner = {own.qp, {}};
    if (own.transform_8x8) return FilterLuma<kVertical>(8, inner);
    if (inner.filtered()) FilterInnerEdges<kVertical>(luma_, luma_stride_, inner);
  }

  template <bool kVertical>
  HWY_INLINE void FilterIntraChroma(const Macroblock& before, const Macroblock& own) const {
    FilterChroma<kVertical>(before, Strength<4>{}, own, Strength<3>{});
  }

 private:
  template <bool kVertical, class Outer>
  HWY_INLINE void FilterWith(const Macroblock& before, Outer outer, const Macroblock& own) const {
    FilterLuma<kVertical>(0, Edge<Outer>{(before.qp + own.qp + 1) >> 1, outer});
    if (own.intra()) {
      FilterChroma<kVertical>(before, outer, own, Strength<3>{});
      return FilterIntraInner<kVertical>(own);
    }
    const auto inner = [&](int i) DCTSIM_LAMBDA {
      return Strengths{CodedAlong<kVertical>(own, i - 1) | CodedAlong<kVertical>(own, i)};
    };
    // The chroma has every other edge of the luma's.
    FilterChroma<kVertical>(before, outer, own, inner(2));
    const int step = own.transform_8x8 ? 2 : 1;
    for (int i = step; i < 4 && (own.coded & kLumaBlocks) != 0; i += step) {
      FilterLuma<kVertical>(4 * i, Edge<Strengths>{own.qp, inner(i)});
    }
  }

  template <bool kVertical, class ItsStrengths>
  HWY_INLINE void FilterLuma(int offset, Edge<ItsStrengths> edge) const {
    if (!edge.filtered()) return;
    FilterLumaEdge<kVertical>(luma_ + offset * (kVertical ? 1 : luma_stride_), luma_stride_, edge);
  }

  template <bool kVertical, class Outer, class Inner>
  HWY_INLINE void FilterChroma(const Macroblock& before, Outer outer, const Macroblock& own,
                               Inner inner) const {
    if (!outer.any() && !inner.any()) return;
    const int qp = ChromaQp(own.qp, chroma_qp_offset_);
    const int mean = (ChromaQp(before.qp, chroma_qp_offset_) + qp + 1) >> 1;
    if (std::max(qp, mean) < kLeastFilteredQp) return;
    FilterChromaEdges<kVertical>(chroma_, chroma_stride_, to_v_, Edge<Outer>{mean, outer},
                                 Edge<Inner>{qp, inner});
  }

  std::uint8_t* luma_;
  std::uint8_t* chroma_;
  std::ptrdiff_t luma_stride_;
  std::ptrdiff_t chroma_stride_;
  std::ptrdiff_t to_v_;
  int chroma_qp_offset_;
};

HWY_NOINLINE void DeblockRun(const PictureHeader& header, const Record* records,
                             const StoredPicture& picture, int row, int begin, int end) {
  const std::ptrdiff_t width = header.macroblocks.width;
  for (int x = begin; x < end; ++x) {
    const Record* const own = records + row * width + x;
    const bool left = x == 0 || !AreSeamless(own[-1], *own);
    const bool above = row == 0 || !AreSeamless(own[-width], *own);
    if (!left && !above) continue;
    const MacroblockFilter filter(header, picture, {x, row});
    if (left) filter.FilterEdges<true>(x > 0 ? own - 1 : nullptr, *own);
    if (above) filter.FilterEdges<false>(row > 0 ? own - width : nullptr, *own);
  }
}

// Each edge waits for the one before. So two rows take turns, the lower a macroblock behind.
void DeblockTwoIntraRows(const PictureHeader& header, const Record* records,
                         const StoredPicture& picture, int row) {
  const int width = header.macroblocks.width;
  DeblockRun(header, records, picture, row, 0, 2);
  DeblockRun(header, records, picture, row + 1, 0, 1);
  for (int x = 2; x < width; ++x) {
    const Record* const first = records + std::ptrdiff_t{row} * width + x;
    const Record* const second = first + width - 1;
    const MacroblockFilter upper(header, picture, {x, row});
    const MacroblockFilter lower(header, picture, {x - 1, row + 1});
    const auto filter = [&]<bool kVertical>(std::bool_constant<kVertical>) DCTSIM_LAMBDA {
      const int back = kVertical ? 1 : width;
      upper.FilterIntraOuter<kVertical>(first[-back], *first);
      lower.FilterIntraOuter<kVertical>(second[-back], *second);
      upper.FilterIntraChroma<kVertical>(first[-back], *first);
      upper.FilterIntraInner<kVertical>(*first);
      lower.FilterIntraInner<kVertical>(*second);
      lower.FilterIntraChroma<kVertical>(second[-back], *second);
    };
    filter(std::true_type());
    filter(std::false_type());
  }
  DeblockRun(header, records, picture, row + 1, width - 1, width);
}

void DeblockRows(const PictureHeader& header, const Record* records, const StoredPicture& picture,
                 Rows rows) {
  const int width = header.macroblocks.width;
  for (int row = rows.begin; row < rows.end; ++row) {
    if (header.type == FrameType::kIntra && row > 0 && row + 1 < rows.end && width > 1) {
      DeblockTwoIntraRows(header, records, picture, row++);
    } else {
      DeblockRun(header, records, picture, row, 0, width);
    }
  }
}

}  // namespace
}  // namespace dctsim::h264::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dctsim::h264 {

HWY_EXPORT(DeblockRows);

Deblocker ChooseDeblocker(Target target) { return target.Select(HWY_DISPATCH_TABLE(DeblockRows)); }

}  // namespace dctsim::h264
#endif
