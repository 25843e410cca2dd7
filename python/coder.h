// Takes the frames of an array through a Simulator.

#ifndef DCTSIM_PYTHON_CODER_H_
#define DCTSIM_PYTHON_CODER_H_

#include <array>
#include <chrono>
#include <memory>

#include "arrays.h"
#include "dctsim/simulator.h"
#include "declarations.h"
#include "workers.h"

namespace dctsim::python {

// Of the array's axes `rows` and `rows + 1`, from `offset` on. The library checks the rest.
PlaneView PlaneOf(const Array& array, int rows, std::ptrdiff_t offset);

// A frame's colours in the array's order, or its grey alone.
using Channels = std::array<PlaneView, 3>;

// The same for each channel, which is the next axis.
Channels ChannelsOf(const Array& array, int rows, std::ptrdiff_t offset);

// What to do to each frame.
struct Task {
  bool blue_first;
  declared::Values values;
  std::chrono::nanoseconds duration;
};

struct Coder {
  ParallelFor ThreadsFor(const declared::Values& values);

  // Grey is coded in place, in `result`.
  Report Code(const Task& task, const Channels& source, const Channels& result);

  Simulator simulator;
  std::unique_ptr<frontend::Workers> workers;
};

}  // namespace dctsim::python

#endif  // DCTSIM_PYTHON_CODER_H_
