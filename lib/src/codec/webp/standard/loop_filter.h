// The normal loop filter (section 15), at a sharpness of 0.

#ifndef DCTSIM_SRC_CODEC_WEBP_STANDARD_LOOP_FILTER_H_
#define DCTSIM_SRC_CODEC_WEBP_STANDARD_LOOP_FILTER_H_

#include "codec/webp/standard/macroblock.h"
#include "simd/target.h"

namespace dctsim::webp {

// Those to the left, above, and above to the right must have been filtered. The level is not 0. U
// and V have one stride.
using LoopFilter = void (*)(const PlaneViews& planes, Point index, int level, bool inner_edges);

LoopFilter ChooseLoopFilter(Target target);

}  // namespace dctsim::webp

#endif  // DCTSIM_SRC_CODEC_WEBP_STANDARD_LOOP_FILTER_H_
