// How much finer a picture's step should be for the sake of the pictures that will inherit from it.
//
// Real encoders look ahead to learn that for each macroblock. With no latency, this takes the near
// future to be like the recent past, and judges a whole picture at a time.

#ifndef DCTSIM_SRC_PLANNING_INHERITANCE_H_
#define DCTSIM_SRC_PLANNING_INHERITANCE_H_

#include "planning/survey.h"

namespace dctsim {

class Inheritance {
 public:
  // Takes in the first picture of a scene...
  void Restart() { *this = {}; }
  // ...a later one that owes nothing to the one before...
  void Refresh() { age_ = 0; }
  // ...or one that does.
  void Follow(const Survey& survey);

  struct Gain {
    double qps = 0;
    double future = 1;  // The pictures that it reckons with, where it has a past to go by.
    // The scene has proved stiller than its first picture was coded for, or has had a jolt. This
    // one is to make up for that, by mending even small errors.
    bool catches_up = false;
  };

  // For a picture that would have `qp`. At most `horizon` pictures can inherit, this one included.
  // With `steady`, the answer does not grow with the age of the scene.
  Gain Choose(double qp, int horizon, bool steady);

  int age() const { return age_; }
  int scene_age() const { return scene_age_; }

 private:
  // The means of ProbeCosts over the last few pictures.
  struct Costs {
    double intra = 0;
    double inter = 0;
    double residue = 0;
  };

  // What becomes of the probes if the scene goes on as of late.
  class Outlook;

  double settled_ = 0;  // The gain that what is still in the picture was coded with.
  double jolt_ = 0;     // The last picture's residue, if that was far above the usual.
  int scene_age_ = 0;   // Pictures that have followed since the restart...
  int age_ = 0;         // ...and since that or the last refresh.
  int count_ = 0;
  std::array<Costs, kMaxProbes> costs_ = {};
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_PLANNING_INHERITANCE_H_
