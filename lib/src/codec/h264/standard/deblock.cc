#include "codec/h264/standard/deblock.h"

#include <cstdlib>

#include "codec/h264/standard/scaling.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/h264/standard/deblock.cc"
#include <hwy/foreach_target.h>

#include "codec/h264/standard/edge_filter-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::h264::HWY_NAMESPACE {
namespace {

enum class Direction { kVertical, kHorizontal };

// A bit for each coded 4x4 block in the i-th column or row of the luma.
template <Direction kDirection>
HWY_INLINE unsigned CodedAlong(const Macroblock& macroblock, int i) {
  if constexpr (kDirection == Direction::kHorizontal) return macroblock.coded >> (4 * i) & 0xF;
  return (macroblock.coded >> i & 0x1111) * 0x1248 >> 12 & 0xF;
}

// 8.7.2.1, between two macroblocks.
template <Direction kDirection>
HWY_INLINE Strengths StrengthsBetween(const Macroblock& p, const Macroblock& q) {
  if (p.intra() || q.intra()) return {4};
  const bool apart =
      std::max(std::abs(p.vector.x - q.vector.x), std::abs(p.vector.y - q.vector.y)) >= 4;
  return {apart ? 1 : 0, CodedAlong<kDirection>(p, 3) | CodedAlong<kDirection>(q, 0)};
}

class MacroblockFilter {
 public:
  HWY_INLINE MacroblockFilter(const PictureHeader& header, const StoredPicture& picture,
                              Point index, const Macroblock& macroblock)
      : picture_(picture),
        macroblock_(macroblock),
        index_(index),
        chroma_qp_offset_(header.chroma_qp_offset) {}

  // `before` is the neighbour across the first edge, or null.
  template <Direction kDirection>
  HWY_INLINE void FilterEdges(const Macroblock* before) const {
    if (before != nullptr) {
      FilterEdge<kDirection>(0, *before, StrengthsBetween<kDirection>(*before, macroblock_));
    }
    if (!macroblock_.intra() && (macroblock_.coded & kLumaBlocks) == 0) return;
    if (macroblock_.intra() && !macroblock_.transform_8x8 && macroblock_.qp >= kLeastFilteredQp) {
      FilterInnerEdges<kDirection == Direction::kVertical>(
          CornerIn(0), picture_[0].stride, kThresholds[macroblock_.qp - kLeastFilteredQp]);
      return FilterPlane<kDirection, Plane::kChroma>(
          4, 2 * ChromaQp(macroblock_.qp, chroma_qp_offset_), {3});
    }
    const int step = macroblock_.transform_8x8 ? 2 : 1;
    for (int i = step; i < 4; i += step) {
      const unsigned coded =
          CodedAlong<kDirection>(macroblock_, i - 1) | CodedAlong<kDirection>(macroblock_, i);
      FilterEdge<kDirection>(i, macroblock_,
                             macroblock_.intra() ? Strengths{3} : Strengths{0, coded});
    }
  }

 private:
  HWY_INLINE std::uint8_t* CornerIn(int plane) const {
    return picture_[plane].data +
           (plane == 0 ? 16 : 8) * (index_.y * picture_[plane].stride + index_.x);
  }

  // The chroma has every other edge of the luma's.
  template <Direction kDirection>
  HWY_INLINE void FilterEdge(int i, const Macroblock& before, Strengths strengths) const {
    if (!strengths.any()) return;
    FilterPlane<kDirection, Plane::kLuma>(4 * i, before.qp + macroblock_.qp, strengths);
    if (i % 2 != 0) return;
    FilterPlane<kDirection, Plane::kChroma>(
        2 * i, ChromaQp(before.qp, chroma_qp_offset_) + ChromaQp(macroblock_.qp, chroma_qp_offset_),
        strengths);
  }

  template <Direction kDirection, Plane kPlane>
  HWY_INLINE void FilterPlane(int offset, int sum_of_qps, Strengths strengths) const {
    const int qp = (sum_of_qps + 1) >> 1;
    if (qp < kLeastFilteredQp) return;
    constexpr bool kLuma = kPlane == Plane::kLuma;
    const PlaneView& plane = picture_[kLuma ? 0 : 1];
    std::uint8_t* const corner = CornerIn(kLuma ? 0 : 1);
    const std::ptrdiff_t to_v = picture_[2].data - picture_[1].data;
    const Thresholds& thresholds = kThresholds[qp - kLeastFilteredQp];
    if constexpr (kDirection == Direction::kVertical) {
      FilterVerticalEdge<kPlane>(corner + offset, plane.stride, kLuma ? 8 * plane.stride : to_v,
                                 thresholds, strengths);
    } else {
      FilterHorizontalEdge<kPlane>(corner + offset * plane.stride, plane.stride, kLuma ? 8 : to_v,
                                   thresholds, strengths);
    }
  }

  const StoredPicture& picture_;
  const Macroblock& macroblock_;
  Point index_;
  int chroma_qp_offset_;
};

void DeblockRow(const PictureHeader& header, const Record* records, const StoredPicture& picture,
                int row) {
  const std::ptrdiff_t width = header.macroblocks.width;
  for (int x = 0; x < width; ++x) {
    const Record* const record = records + row * width + x;
    const MacroblockFilter filter(header, picture, {x, row}, *record);
    filter.FilterEdges<Direction::kVertical>(x > 0 ? record - 1 : nullptr);
    filter.FilterEdges<Direction::kHorizontal>(row > 0 ? record - width : nullptr);
  }
}

}  // namespace
}  // namespace dctsim::h264::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dctsim::h264 {

HWY_EXPORT(DeblockRow);

Deblocker ChooseDeblocker(Target target) { return target.Select(HWY_DISPATCH_TABLE(DeblockRow)); }

}  // namespace dctsim::h264
#endif
