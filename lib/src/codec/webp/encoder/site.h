// What a coder is given of one macroblock, and where its choices go.

#ifndef DCTSIM_SRC_CODEC_WEBP_ENCODER_SITE_H_
#define DCTSIM_SRC_CODEC_WEBP_ENCODER_SITE_H_

#include "codec/webp/encoder/blockiness.h"
#include "codec/webp/encoder/quantizer.h"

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
  bool wants_levels;  // Otherwise they may be left out.
  Macroblock& macroblock;
  Levels& levels;
  Blockiness& blockiness;  // Of its segment.
};

}  // namespace dctsim::webp

#endif  // DCTSIM_SRC_CODEC_WEBP_ENCODER_SITE_H_
