// Sorts the macroblocks into four segments by how busy they are, and gives each its quantizer and
// its filter, as libwebp does by default: with a spatial noise shaping of 50 and a filter strength
// of 60.

#ifndef DCTSIM_SRC_CODEC_WEBP_ENCODER_SEGMENTS_H_
#define DCTSIM_SRC_CODEC_WEBP_ENCODER_SEGMENTS_H_

#include "codec/webp/standard/steps.h"
#include "simd/target.h"

namespace dctsim::webp {

// How far the coefficients spread: from 0 for a macroblock whose are all near zero.
struct Spread {
  int luma;
  int chroma;
  int flat_blocks;  // Of the luma's sixteen, those of one value.
  bool has_contrast;

  // From 0 for the busiest to 255.
  int calm() const { return std::max(255 - ((3 * luma + chroma + 2) >> 2), 0); }
};

// Of the source, whose planes cover whole macroblocks.
using SpreadFinder = Spread (*)(const PlaneViews& planes, Point index);
SpreadFinder ChooseSpreadFinder(Target target);

struct SpreadCensus {
  void Add(Spread spread) {
    ++by_calm[spread.calm()];
    chroma += spread.chroma;
    ++by_contrast[spread.has_contrast ? 1 : 0];
    flat_blocks[spread.has_contrast ? 1 : 0] += spread.flat_blocks;
  }
  void operator+=(const SpreadCensus& other);

  // Whether only libwebp's own choices give its damage.
  bool NeedsEveryTrial(int quality) const;

  std::array<int, 256> by_calm = {};
  std::int64_t chroma = 0;
  std::array<std::int64_t, 2> by_contrast = {};
  std::array<std::int64_t, 2> flat_blocks = {};  // In those macroblocks.
};

struct Segmentation {
  FrameHeader header;
  std::array<std::uint8_t, 256> by_calm;
};

Segmentation Segment(const SpreadCensus& census, Size macroblocks, int quality);

// The quantizer's index for a segment that is so much calmer than the mean, from -127 to 127.
int IndexFor(int quality, int calm = 0);

}  // namespace dctsim::webp

#endif  // DCTSIM_SRC_CODEC_WEBP_ENCODER_SEGMENTS_H_
