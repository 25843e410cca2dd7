// Tells a scene cut from motion that is too fast to follow.
//
// Both leave the picture before unexplained. A real encoder sees whether the next picture does so
// too. This goes by the blocks' means: motion moves them a part of the way, picture after picture,
// and a cut all at once about as far as chance would.

#ifndef DCTSIM_SRC_PLANNING_CUT_DETECTOR_H_
#define DCTSIM_SRC_PLANNING_CUT_DETECTOR_H_

#include "planning/survey.h"

namespace dctsim {

// In both, `age` counts the pictures that have followed the scene's first, without this one.
class CutDetector {
 public:
  bool IsCut(const Survey& survey, int age) const;

  // Takes in a picture.
  void Follow(const Survey& survey, int age);

 private:
  double shift_ = 0;  // The mean ProbeCosts::shift of late.
  // The last picture parted with its own too, as in a flash or a run of unrelated pictures.
  bool turmoil_ = false;
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_PLANNING_CUT_DETECTOR_H_
