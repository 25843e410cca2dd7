// The qualities that a codec offers to the rate control: its rungs, from 0 for the worst.

#ifndef DCTSIM_SRC_MEASURE_LADDER_H_
#define DCTSIM_SRC_MEASURE_LADDER_H_

#include <cmath>

#include "dctsim/settings.h"

namespace dctsim {

struct Ladder {
  int top_rung = 0;
  // The size of a rung's steps, against the 100 of JPEG's tables.
  double (*percent)(int rung) = nullptr;
  // Makes the settings ask for the rung.
  void (*apply)(int rung, Settings& settings) = nullptr;
  // The most rungs to move in one P-frame. Null for a codec that has none.
  int (*stride)(int rung) = nullptr;
  // How an I-frame's bits go with `percent`.
  double (*intra_bits)(double size) = [](double size) { return 1 / std::sqrt(size); };
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_MEASURE_LADDER_H_
