// One pass over the input, through the elements.

#ifndef DCTSIM_TOOLS_RUN_H_
#define DCTSIM_TOOLS_RUN_H_

#include "assignments.h"
#include "figures.h"
#include "input/input.h"
#include "output/destination.h"

namespace dctsim::tool {

struct Job {
  Input& input;
  Assignments assignments;
  Destination& destination;
  Warnings& warnings;
  int repeat = 1;
  bool compare = false;
  bool progress = true;
};

// Of the first video track.
struct Outcome {
  Figures figures;
  FramePtr comparison;  // Before and after, at the tenth frame or else the last.
};

// All is written, but not yet committed.
Outcome Run(Job job);

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_RUN_H_
