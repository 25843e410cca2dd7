// Chooses one macroblock's modes and levels, and reconstructs it in place. There are two ways.
//
// The thorough coder makes every trial that libwebp makes, and so comes to the same choices. The
// quick one makes a fifth of them. Its choices are as good on average, which is enough where the
// error is spread over many macroblocks.

#ifndef DCTSIM_SRC_CODEC_WEBP_ENCODER_SITE_H_
#define DCTSIM_SRC_CODEC_WEBP_ENCODER_SITE_H_

#include "codec/webp/encoder/blockiness.h"
#include "codec/webp/encoder/prices.h"
#include "codec/webp/encoder/quantizer.h"
#include "simd/target.h"

namespace dctsim::webp {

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
  bool dictated;      // Whether the macroblock and its levels are given: for the quick coder.
  bool wants_levels;  // Otherwise those of a split luma are left out.
  Macroblock& macroblock;
  Levels& levels;
  Blockiness& blockiness;  // Of its segment.
};

// Both return whether the filter is to take the macroblock's inner edges.
using QuickCoder = bool (*)(const Site& site);
using ThoroughCoder = bool (*)(const Site& site, const Criteria& criteria, const Prices& prices);
QuickCoder ChooseQuickCoder(Target target);
ThoroughCoder ChooseThoroughCoder(Target target);

}  // namespace dctsim::webp

#endif  // DCTSIM_SRC_CODEC_WEBP_ENCODER_SITE_H_
