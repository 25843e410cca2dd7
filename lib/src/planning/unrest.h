// How fast each macroblock of the source has been changing, against the detail that it has. One at
// rest hands on more to the pictures to come, so an encoder's lookahead gives it a finer step.
//
// This goes by the sums of the two halves of the luma, which adaptive quantization needs anyway. A
// search and a transform for each macroblock come little nearer to x264's spread of damage.

#ifndef DCTSIM_SRC_PLANNING_UNREST_H_
#define DCTSIM_SRC_PLANNING_UNREST_H_

#include <cstdint>
#include <vector>

#include "quantize/qp.h"

namespace dctsim {

struct MacroblockDetail {
  int left;  // Sums over the halves of the luma.
  int right;
  int log_energy;  // As AdaptiveOffset takes it.
};

// Serves the pictures of one parity.
class Unrest {
 public:
  explicit Unrest(int most_macroblocks);

  void Restart();

  // Call before a picture, with the QPs for each level...
  void Begin(double spread) { spread_ = static_cast<int>(spread * kQpUnit); }
  // ...then once for each of its macroblocks, on any thread, for what to add to its QP in
  // kQpUnit...
  int Offset(std::ptrdiff_t macroblock, const MacroblockDetail& detail) {
    now_.left[macroblock] = static_cast<std::int16_t>(detail.left);
    now_.right[macroblock] = static_cast<std::int16_t>(detail.right);
    log_energies_[macroblock] = static_cast<std::int16_t>(detail.log_energy);
    return spread_ * (levels_[macroblock] - mean_) >> kQpFractionBits;
  }
  // ...and then this, with their count.
  void End(int macroblocks);

 private:
  using Each = std::vector<std::int16_t>;
  struct Sums {
    Each left;
    Each right;
  };

  Sums now_;
  Sums before_;
  Each log_energies_;
  // In kQpUnit: the logarithms of the squared change over the energy, as of late, and their mean.
  Each levels_;
  int mean_ = 0;
  int spread_ = 0;
  int pictures_ = 0;  // Since the restart, but no more than 2.
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_PLANNING_UNREST_H_
