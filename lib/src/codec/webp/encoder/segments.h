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
  int range;        // From its darkest sample to its brightest.

  // From 0 for the busiest to 255.
  int calm() const { return std::max(255 - ((3 * luma + chroma + 2) >> 2), 0); }
};

// Of the source, whose planes cover whole macroblocks.
using SpreadFinder = Spread (*)(const PlaneViews& planes, Point index);
SpreadFinder ChooseSpreadFinder(Target target);

struct SpreadCensus {
  static constexpr int kEdge = 32;  // The range of a macroblock that has one.

  void Add(Spread spread) {
    ++by_calm[spread.calm()];
    chroma += spread.chroma;
    ++by_range[spread.range];
    flat_blocks += spread.flat_blocks;
    flat_blocks_at_edges += spread.range >= kEdge ? spread.flat_blocks : 0;
  }
  void operator+=(const SpreadCensus& other);

  // Whether only libwebp's own choices give its damage.
  bool NeedsEveryTrial(int quality) const;

  std::array<int, 256> by_calm = {};
  std::int64_t chroma = 0;
  std::array<int, 256> by_range = {};
  std::int64_t flat_blocks = 0;
  std::int64_t flat_blocks_at_edges = 0;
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
