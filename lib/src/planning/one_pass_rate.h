// How x264 and x265 go about a bitrate in one pass. Each starts from a step that depends on the
// bits a picture and the size alone, and then takes the step that would have met the rate over all
// pictures so far. So it is slow to correct itself, and misses the rate of a short clip.

#ifndef DCTSIM_SRC_PLANNING_ONE_PASS_RATE_H_
#define DCTSIM_SRC_PLANNING_ONE_PASS_RATE_H_

#include "planning/habits.h"

namespace dctsim {

class OnePassRate {
 public:
  struct Picture {
    int macroblocks;
    double seconds;  // Positive: its share of the stream's time.
    double rate;     // Bits a second.
    double demand;   // What the encoder adds to the QP for such a picture, whatever the rate.
    bool new_scene;
    double span;  // Pictures from one P-picture to the next, where they are like this one.
  };

  // The encoder's QP for the next picture.
  double Choose(const Habits& habits, const Picture& picture);

  // That of the P-picture which ends the last picture's span.
  double next_qp() const { return next_qp_; }

  // Learns what the encoder would have spent on that picture at that QP.
  void Update(double qp, double bits, double deferred_share, int gop_size);

 private:
  // The QP that it would give a P-picture now.
  double Wanted(const Habits& habits) const;
  // For a cut right after the first picture. It takes a stride from that one's QP, so P-pictures
  // may start a stride further on.
  double ChooseSecondIntra(const Habits& habits, double least);

  Picture picture_ = {};
  // The QPs of its P-pictures before and after the picture in hand, how far apart they are, and how
  // far off the latter is.
  double last_qp_ = 0;
  double next_qp_ = 0;
  double span_ = 1;
  double distance_ = 0;
  int pictures_ = 0;
  double seconds_ = 0;
  double effort_ = 0;   // The sum of bits times step, with the demand taken out.
  double allowed_ = 0;  // This and the next are in bits, without the picture in hand.
  double spent_ = 0;
  double instalment_ = 0;  // Of deferred bits, and how many are still due.
  int instalments_ = 0;
  double deferral_ = 1;  // The readiness to defer, which each I-picture lessens.
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_PLANNING_ONE_PASS_RATE_H_
