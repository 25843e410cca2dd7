// How fast each macroblock of the source has been changing, against the detail that it has. One at
// rest hands on more to the pictures to come, so x264's lookahead gives it a finer step.
//
// This goes by the sums of the two halves of the luma, which adaptive quantization needs anyway. A
// search and a transform for each macroblock come little nearer to x264's spread of damage.

#ifndef DCTSIM_SRC_PLANNING_UNREST_H_
#define DCTSIM_SRC_PLANNING_UNREST_H_

#include <cstdint>
#include <vector>

namespace dctsim {

struct MacroblockDetail {
  int left;  // Sums over the halves of the luma.
  int right;
  int log_energy;  // As AdaptiveOffset takes it.
};

// Serves the pictures of one parity.
class Unrest {
 public:
  // Makes room for so many macroblocks, and restarts.
  void Reserve(int macroblocks);
  void Restart();

  // In kQpUnit: the logarithm of a macroblock's squared change over its energy, as of late, less
  // the mean of those.
  int LevelOf(std::ptrdiff_t macroblock) const { return levels_[macroblock] - mean_; }

  // Call for each macroblock of a picture, on any thread...
  void Note(std::ptrdiff_t macroblock, const MacroblockDetail& detail) {
    now_.left[macroblock] = static_cast<std::int16_t>(detail.left);
    now_.right[macroblock] = static_cast<std::int16_t>(detail.right);
    log_energies_[macroblock] = static_cast<std::int16_t>(detail.log_energy);
  }
  // ...and then this, with their count.
  void Follow(int macroblocks);

 private:
  using Each = std::vector<std::int16_t>;
  struct Sums {
    Each left;
    Each right;
  };

  Sums now_;
  Sums before_;
  Each log_energies_;
  Each levels_;
  int mean_ = 0;
  int pictures_ = 0;  // Since the restart, but no more than 2.
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_PLANNING_UNREST_H_
