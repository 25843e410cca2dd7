// Motion compensation: builds the predictions of tiles.

#ifndef DCTSIM_SRC_MOTION_COMPENSATE_H_
#define DCTSIM_SRC_MOTION_COMPENSATE_H_

#include "kernel/plane_walk.h"
#include "motion/motion_field.h"
#include "simd/target.h"

namespace dctsim {

// Where the standards differ.
struct Compensation {
  std::uint8_t intra_level = 128;  // What stands as the prediction of an intra block.
  // Whether a chroma vector that falls on a quarter sample goes to the half, or else toward zero.
  bool favours_halves = false;
  bool rounds_down = false;
};

class Compensator final : public Predictor {
 public:
  Compensator(Target target, const PicturePlane& plane, const PlaneView& reference,
              const MotionField& motion, Compensation rules = {})
      : target_(target), plane_(plane), reference_(reference), motion_(motion), rules_(rules) {}

  const PicturePlane& plane() const { return plane_; }
  const MotionField& motion() const { return motion_; }
  Compensation rules() const { return rules_; }
  PlaneView reference() const override { return reference_; }
  void Predict(Point corner, std::span<Prediction> tiles) const override;

 private:
  Target target_;
  const PicturePlane& plane_;
  PlaneView reference_;
  const MotionField& motion_;
  Compensation rules_;
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_MOTION_COMPENSATE_H_
