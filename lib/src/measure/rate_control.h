// Steers the quality toward a bitrate, from the bits of past frames alone.
//
// A frame's bits are modelled as its complexity times a fixed curve of the quality. The controller
// tracks the complexity of I- and P-frames and the debt, which is the bits spent beyond the target.
// It then picks the quality whose mean rate would pay the debt off soon. All arithmetic is IEEE 754
// basic operations, so every CPU makes the same choices.

#ifndef DCTSIM_SRC_MEASURE_RATE_CONTROL_H_
#define DCTSIM_SRC_MEASURE_RATE_CONTROL_H_

#include <chrono>
#include <cstdint>

#include "dctsim/report.h"
#include "frame/geometry.h"
#include "measure/ladder.h"

namespace dctsim {

class RateControl {
 public:
  struct Frame {
    Size size;
    std::chrono::nanoseconds duration;  // Positive.
    FrameType type;
  };

  // Returns the settings with the quality for this frame.
  Settings Steer(const Ladder& ladder, const Frame& frame, Settings settings);

  // Learns from the frame that was coded with them.
  RateStatus Update(FrameType type, std::uint64_t bits);

 private:
  // A mean that forgets.
  struct Estimate {
    double sum = 0;
    double weight = 0;

    void Add(double value, double retention);
    bool known() const { return weight > 0; }
    double mean() const { return sum / weight; }
  };

  // The model.
  double Curve(FrameType type, int rung) const;
  double PredictBits(FrameType type, int rung) const;
  double PredictMeanBits(int rung) const;  // For each frame, over a GOP.

  // The choice. Debts are in seconds of the stream; credit is negative.
  double Debt() const;
  double UrgentDebt() const;
  double WantedBits() const;                   // For each frame, to pay the debt off soon.
  double Miss(int rung, double wanted) const;  // As a factor.
  int BestRung(double wanted) const;
  int ChooseRung(FrameType type) const;  // The best, or a step toward it.

  Ladder ladder_;
  Mode mode_ = {};
  double samples_ = 0;
  double seconds_ = 0;  // Of the frame in hand.
  double target_ = 0;   // Bits a second.
  int gop_size_ = 1;

  int rung_ = 0;
  double seconds_on_rung_ = 0;
  Estimate intra_;
  Estimate predicted_;
  double debt_ = 0;  // This and the next two are in bits.
  // What the last I-frame took beyond the mean is no debt: the GOP's P-frames will return it.
  double advance_ = 0;
  double repayment_ = 0;
  double seconds_steered_ = 0;
  double seconds_pinned_ = 0;
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_MEASURE_RATE_CONTROL_H_
