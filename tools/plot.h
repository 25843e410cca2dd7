// Draws a rate-distortion curve.

#ifndef DCTSIM_TOOLS_PLOT_H_
#define DCTSIM_TOOLS_PLOT_H_

#include <vector>

#include "frames.h"

namespace dctsim::tool {

struct PlotPoint {
  int quality;
  double kbits;  // A frame.
  double psnr;
};

// The points are finite. There may be none.
FramePtr Plot(const std::vector<PlotPoint>& points);

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_PLOT_H_
