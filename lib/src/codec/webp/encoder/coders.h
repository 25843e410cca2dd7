// Two ways to choose one macroblock's modes and levels, and to reconstruct it in place.
//
// The thorough coder makes every trial that libwebp makes, and so comes to the same choices. The
// quick one makes a fifth of them. Its choices are as good on average, which is enough where the
// error is spread over many macroblocks.

#ifndef DCTSIM_SRC_CODEC_WEBP_ENCODER_CODERS_H_
#define DCTSIM_SRC_CODEC_WEBP_ENCODER_CODERS_H_

#include "codec/webp/encoder/precedent.h"
#include "codec/webp/encoder/prices.h"
#include "simd/target.h"

namespace dctsim::webp {

// Both return whether the filter is to take the macroblock's inner edges.
using QuickCoder = bool (*)(const Site& site);
using ThoroughCoder = bool (*)(const Site& site, const Prices& prices, Precedent& precedent);
QuickCoder ChooseQuickCoder(Target target);
ThoroughCoder ChooseThoroughCoder(Target target);

}  // namespace dctsim::webp

#endif  // DCTSIM_SRC_CODEC_WEBP_ENCODER_CODERS_H_
