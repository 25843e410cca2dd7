// Brings a video upright, to its first size, and into a format that an element and the destination
// both take, changing as little as it can.

#ifndef DCTSIM_TOOLS_PREPARATION_H_
#define DCTSIM_TOOLS_PREPARATION_H_

#include <vector>

#include "destination.h"
#include "input.h"

namespace dctsim::tool {

struct Preparation {
  std::vector<GstElement*> chain;  // Not yet linked.
  bool rgb = false;
};

Preparation Prepare(const Pipeline& pipeline, const VideoTrack& track, Capacity capacity,
                    Warnings& warnings);

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_PREPARATION_H_
