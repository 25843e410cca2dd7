// Checks on the views that callers hand in.

#ifndef DCTSIM_SRC_FRAME_VALIDATE_H_
#define DCTSIM_SRC_FRAME_VALIDATE_H_

#include "frame/geometry.h"

namespace dctsim {

void Validate(const FrameView& frame);
void Validate(const RgbView& frame, const PlaneViews& result);

}  // namespace dctsim

#endif  // DCTSIM_SRC_FRAME_VALIDATE_H_
