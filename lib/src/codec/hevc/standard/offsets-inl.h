// The shapes of samples along a direction, and their offsets (8.7.3.2).

#if defined(DCTSIM_SRC_CODEC_HEVC_STANDARD_OFFSETS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_HEVC_STANDARD_OFFSETS_INL_H_
#undef DCTSIM_SRC_CODEC_HEVC_STANDARD_OFFSETS_INL_H_
#else
#define DCTSIM_SRC_CODEC_HEVC_STANDARD_OFFSETS_INL_H_
#endif

#include "codec/hevc/standard/routines.h"
#include "simd/parts-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::hevc::HWY_NAMESPACE {

using namespace dctsim::HWY_NAMESPACE;

// Samples less 128, which x86 can compare.
inline constexpr hn::CappedTag<std::int8_t, kTreeSize> kCentred;
using Centred = hn::Vec<decltype(kCentred)>;

HWY_INLINE Centred FlipTopBit(Centred bytes) { return bytes ^ hn::Set(kCentred, -128); }

HWY_INLINE Centred LoadCentred(const std::uint8_t* samples) {
  return FlipTopBit(
      Cast<std::int8_t>(hn::LoadU(hn::RebindToUnsigned<decltype(kCentred)>(), samples)));
}

// From -2 in a pit to 2 on a peak.
DCTSIM_OPERATION Centred Prominence(Centred own, const std::uint8_t* one,
                                    const std::uint8_t* other) {
  const auto sign = [&](Centred neighbour) DCTSIM_LAMBDA {
    return hn::VecFromMask(kCentred, own < neighbour) - hn::VecFromMask(kCentred, neighbour < own);
  };
  return sign(LoadCentred(one)) + sign(LoadCentred(other));
}

inline void AddEdgeOffsets(const PlaneView& plane, const std::uint8_t* line_above,
                           const Offsets& offsets, const Window& to) {
  Shuffle table = {};
  for (int i = 0; i < kShapes; ++i) {
    table[kProminences[i] + 2] = static_cast<std::uint8_t>(SignOfShape(i) * offsets.sizes[i]);
  }
  const hn::RebindToUnsigned<decltype(kCentred)> bytes;
  const auto by_prominence = hn::LoadDup128(bytes, table.data());
  const Point step = kDirections[offsets.direction];
  const std::ptrdiff_t stride = plane.stride;
  const auto [left, top, width, height] = to.area;
  const std::uint8_t* above = line_above + left;
  const std::uint8_t* line = At(plane, left, top);
  for (int y = 0; y < height; ++y, above = line, line += stride) {
    const std::uint8_t* const before = (step.y == 0 ? line : above) - step.x;
    const std::uint8_t* const after = line + step.y * stride + step.x;
    std::uint8_t* const out = to.data + y * to.stride;
    for (int x = 0; x < width; x += hn::MaxLanes(bytes)) {
      const Centred own = LoadCentred(line + x);
      const Centred index = Prominence(own, before + x, after + x) + hn::Set(kCentred, 2);
      const Centred offset = hn::TableLookupBytes(by_prominence, index);
      hn::StoreU(Cast<std::uint8_t>(FlipTopBit(hn::SaturatedAdd(own, offset))), bytes, out + x);
    }
  }
}

}  // namespace dctsim::hevc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_HEVC_STANDARD_OFFSETS_INL_H_
