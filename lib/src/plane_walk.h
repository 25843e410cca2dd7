// Takes the kernel over a plane, tile by tile.

#ifndef DCTSIM_SRC_PLANE_WALK_H_
#define DCTSIM_SRC_PLANE_WALK_H_

#include "kernel.h"
#include "measure/plane_meter.h"
#include "picture.h"
#include "predict/compensate.h"
#include "window.h"

namespace dctsim {

struct PlaneWalk {
  const PicturePlane& plane;
  const Kernel& kernel;
  const Quantization& quantization;
  WindowCopier copier;
  const Compensator* compensator = nullptr;  // P-frames only.
  PlaneMeter* meter = nullptr;               // Only when measuring.

  // Codes a band of the plane's grid.
  void Code(const Rect& band) const;
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_PLANE_WALK_H_
