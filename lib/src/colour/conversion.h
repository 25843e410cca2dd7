// RGB to YCbCr and back, with the chroma taken down and up.
//
// Full range has the arithmetic of libjpeg's defaults, to the bit. Limited range has the same
// filters, with chroma sited between the luma samples.

#ifndef DCTSIM_SRC_COLOUR_CONVERSION_H_
#define DCTSIM_SRC_COLOUR_CONVERSION_H_

#include <cstdint>

#include "colour/ycc_rows.h"
#include "simd/target.h"

namespace dctsim {

// All have the matrix of ITU-R BT.601.
enum class Range {
  kFull,
  // Only for 4:2:0. The chroma is rounded once on the way down, and not at all on the way up.
  kLimited,
  // It rounds the chroma of each pixel too, both ways, as full range does. That is slower, but
  // MPEG-2 keeps its bytes from release to release.
  kLimitedInSteps,
  kLimitedAsLibwebp,  // Only for 4:2:0, with libwebp's arithmetic to the bit.
};

constexpr bool IsOnlyFor420(Range range) {
  return range == Range::kLimited || range == Range::kLimitedAsLibwebp;
}

inline constexpr double kRedInLuma = 0.299;
inline constexpr double kBlueInLuma = 0.114;
inline constexpr double kLimitedLuma = 219.0 / 255;
inline constexpr double kLimitedChroma = 224.0 / 255;

// Packed pixels as one plane, whose rows run from their first colour to their last. The other two
// are then empty.
constexpr PlaneViews BytesOf(const PlaneViews& rgb) {
  const auto [green, width, height, stride, step] = rgb[1];
  return step == 1 ? rgb : PlaneViews{{{green - 1, (width - 1) * step + 3, height, stride}}};
}

// A picture in RGB, and how it is coded.
struct Conversion {
  Target target;
  PlaneViews rgb;
  ChromaFormat chroma;
  Range range;

  Size size() const { return {rgb[0].width, rgb[0].height}; }

  // The last column repeats to a multiple of 16 before the chroma is taken down, as the last row
  // does to a multiple of 2. In 4:2:0 the rows are whole pairs, but for that last one.
  void ToYcc(Rows rows, const YccRows& to) const;

  void ToRgb(const YccRows& from, Rows rows) const;
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_COLOUR_CONVERSION_H_
