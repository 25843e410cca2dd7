// How FFmpeg's own MPEG encoders go about a bitrate in one pass. They start at a fine qscale
// whatever the rate, move it by at most 3 a picture, and let a debt of megabits build up. So they
// overspend on a short clip.

#ifndef DCTSIM_SRC_PLANNING_QSCALE_RATE_H_
#define DCTSIM_SRC_PLANNING_QSCALE_RATE_H_

#include <array>

#include "dctsim/report.h"

namespace dctsim {

class QscaleRate {
 public:
  struct Picture {
    FrameType type;
    double variance;   // The sum over the macroblocks of the mean square that prediction leaves.
    double allowance;  // Bits: the rate times the picture's time.
    bool all_intra;
  };

  int Choose(const Picture& picture);
  // Call after each Choose.
  void Update(double bits);

 private:
  // A mean in which each new value counts more than the last.
  struct Mean {
    double sum;
    double weight;

    void Add(double value, double retention) {
      *this = {sum * retention + value, weight * retention + 1};
    }
    double value() const { return sum / weight; }
  };

  // By the picture's type: bits times qscale for each root of the variance, and the last qscale.
  std::array<Mean, 2> complexity_ = {{{7, 1}, {7, 1}}};
  std::array<double, 2> last_qscale_ = {5, 5};
  Mean blurred_ = {0, 0};
  Picture picture_ = {};
  double qscale_ = 0;
  int pictures_ = 0;
  double demand_ = 0;
  double allowed_ = 0;
  double spent_ = 0;
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_PLANNING_QSCALE_RATE_H_
