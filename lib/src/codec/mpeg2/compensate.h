// Motion compensation: builds the prediction of one tile at a time.

#ifndef DCTSIM_SRC_CODEC_MPEG2_COMPENSATE_H_
#define DCTSIM_SRC_CODEC_MPEG2_COMPENSATE_H_

#include "codec/mpeg2/motion_field.h"
#include "kernel/plane_walk.h"
#include "simd/target.h"

namespace dctsim::mpeg2 {

class Compensator final : public Predictor {
 public:
  Compensator(Target target, const PicturePlane& plane, const PlaneView& reference,
              const MotionField& motion)
      : target_(target), plane_(plane), reference_(reference), motion_(motion) {}

  const PicturePlane& plane() const { return plane_; }
  const MotionField& motion() const { return motion_; }
  PlaneView reference() const override { return reference_; }
  Codings Predict(const Window& window) const override;

 private:
  Target target_;
  const PicturePlane& plane_;
  PlaneView reference_;
  const MotionField& motion_;
};

}  // namespace dctsim::mpeg2

#endif  // DCTSIM_SRC_CODEC_MPEG2_COMPENSATE_H_
