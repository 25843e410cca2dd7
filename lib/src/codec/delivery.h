// Hands a picture back what was coded in a copy of it.

#ifndef DCTSIM_SRC_CODEC_DELIVERY_H_
#define DCTSIM_SRC_CODEC_DELIVERY_H_

#include "frame/picture.h"
#include "measure/tally.h"
#include "simd/target.h"

namespace dctsim {

// One row of macroblocks of the planes that the settings choose. `coded` starts at the corner of
// the grid. The tallies get the count of levels, and the error if measuring.
void DeliverRow(Target target, const PlaneViews& coded, const Picture& picture, int row,
                bool measuring, std::array<Tally, kMaxPlanes>& tallies);

}  // namespace dctsim

#endif  // DCTSIM_SRC_CODEC_DELIVERY_H_
