// One pass over the input, through the elements.

#ifndef DCTSIM_TOOLS_RUN_H_
#define DCTSIM_TOOLS_RUN_H_

#include <optional>

#include "assignments.h"
#include "destination.h"
#include "figures.h"
#include "input.h"
#include "raster.h"

namespace dctsim::tool {

struct Job {
  const Input& input;
  Assignments assignments;
  Destination& destination;
  Warnings& warnings;
  int repeat = 1;
  bool compare = false;
};

// Of the first video track.
struct Outcome {
  Figures figures;
  std::optional<Raster> comparison;  // Before and after, at the tenth frame or else the last.
};

Outcome Run(const Job& job);

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_RUN_H_
