// Takes frames through the dctsim or the dctsimrgb element, in place and on the caller's thread.

#ifndef DCTSIM_TOOLS_ELEMENT_H_
#define DCTSIM_TOOLS_ELEMENT_H_

#include "assignments.h"
#include "figures.h"
#include "frames.h"

namespace dctsim::tool {

class Element {
 public:
  // All frames have the format and the size of the first. With no `figures`, it does not measure.
  Element(const AVFrame& first, AVRational rate, const Assignments& assignments, Figures* figures,
          Warnings& warnings);

  void Process(AVFrame& frame);

 private:
  ElementPtr element_;
  Figures* figures_;
  Warnings& warnings_;
};

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_ELEMENT_H_
