// Motion compensation: builds the prediction of one tile at a time.

#ifndef DCTSIM_SRC_PREDICT_COMPENSATE_H_
#define DCTSIM_SRC_PREDICT_COMPENSATE_H_

#include "picture.h"
#include "predict/motion_field.h"
#include "simd/target.h"
#include "tile.h"
#include "window.h"

namespace dctsim {

struct Compensator {
  Target target;
  const PicturePlane& plane;
  PlaneView reference;
  const MotionField& motion;

  // Fills the window, which is a tile of 8x8 blocks. Intra blocks get 128.
  Codings Predict(const Window& window) const;
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_PREDICT_COMPENSATE_H_
