// Chooses one macroblock's modes and levels, and reconstructs it in place.

#ifndef DCTSIM_SRC_CODEC_WEBP_ENCODER_MACROBLOCK_CODER_H_
#define DCTSIM_SRC_CODEC_WEBP_ENCODER_MACROBLOCK_CODER_H_

#include "codec/webp/encoder/blockiness.h"
#include "codec/webp/encoder/quantizer.h"
#include "simd/target.h"

namespace dctsim::webp {

// What is left of the chroma's DCs along one side, for U and V, to be made up in the next blocks.
using Remainders = std::array<std::array<std::int8_t, 2>, 2>;

struct Side {
  Seam seam;
  Remainders remainders = {};
};

struct Site {
  const PlaneViews& planes;
  Point index;
  const Quantizer& quantizer;
  Side& above;
  Side& left;
  bool diffuses;
  bool dictated;      // Whether the macroblock and its levels are given.
  bool wants_levels;  // Otherwise those of a split luma are left out.
  Macroblock& macroblock;
  Levels& levels;
  Blockiness& blockiness;  // Of its segment.
};

// Returns whether the filter is to take its inner edges.
using MacroblockCoder = bool (*)(const Site& site);
MacroblockCoder ChooseMacroblockCoder(Target target);

}  // namespace dctsim::webp

#endif  // DCTSIM_SRC_CODEC_WEBP_ENCODER_MACROBLOCK_CODER_H_
