// Motion search, and the choice between intra and inter coding.

#ifndef DCTSIM_SRC_MOTION_HALF_SEARCH_H_
#define DCTSIM_SRC_MOTION_HALF_SEARCH_H_

#include "frame/picture.h"
#include "motion/motion_field.h"
#include "simd/target.h"

namespace dctsim {

struct MotionSearch {
  Target target;
  const Picture& picture;
  PlaneView reference;          // Its luma.
  Rect bounds;                  // No prediction reaches outside.
  const MotionField& previous;  // The last picture's decisions, as first guesses.
  MotionField& motion;          // Receives this picture's.
  int qscale = 0;
  // A coarse qscale leaves flat blocks with steps between them. Half of the rows may not show that
  // a step is out of place.
  bool all_rows = false;
  bool same_settings = false;  // As the last picture's. If not, still macroblocks are coded anew.

  static constexpr int kStripeRows = 8;  // Of macroblocks.

  int stripes() const { return DivideUp(motion.size().height, kStripeRows); }
  // Reads no decision of this picture outside the stripe, so stripes can run in any order.
  void DecideStripe(int stripe) const;

  // Call when every stripe is decided. Where most of a picture has nothing to be predicted from,
  // the scene has changed. A residual too small to be coded would leave traces of the old one in
  // the rest, so that is coded intra too.
  void RefreshAtSceneCut() const;
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_MOTION_HALF_SEARCH_H_
