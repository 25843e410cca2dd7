// The library's front door: gives frames, in place, the damage of DCT compression.

#ifndef DCTSIM_SIMULATOR_H_
#define DCTSIM_SIMULATOR_H_

#include <array>
#include <functional>
#include <memory>

#include "dctsim/export.h"
#include "dctsim/frame.h"
#include "dctsim/report.h"
#include "dctsim/settings.h"

namespace dctsim {

// Calls task(0) to task(count - 1), in any order and on any threads, and returns when all are done.
// Tasks do not throw.
using ParallelFor = std::function<void(int count, const std::function<void(int)>& task)>;

// One simulator serves one stream, from one thread at a time.
class DCTSIM_EXPORT Simulator {
 public:
  // Throws std::invalid_argument if the environment variable DCTSIM_SIMD names no SIMD target, or
  // if the library was built for one target, which this CPU lacks.
  Simulator();
  Simulator(Simulator&& other) noexcept;
  Simulator& operator=(Simulator&& other) noexcept;
  ~Simulator();

  // Settings and frame size may differ from call to call. The result is the same with or without
  // `parallel_for`, which is left unused on frames too small to gain from it.
  // Throws std::invalid_argument, before touching the frame, for bad settings or a bad view.
  Report Process(const FrameView& frame, const Settings& settings,
                 const ParallelFor& parallel_for = {});

  // The same for RGB, which goes to YCbCr and back as it would with the real codec.
  Report ProcessRgb(const RgbView& frame, const Settings& settings,
                    const ParallelFor& parallel_for = {});

  // The same, but it only reads `source`, which is quicker than a copy and ProcessRgb. `result` has
  // its size, step and order of colours, and is either the same planes or lies clear of them. With
  // a step of 4, it also gets the bytes between the source's pixels.
  Report ProcessRgbInto(const RgbView& source, const std::array<PlaneView, 3>& result,
                        const Settings& settings, const ParallelFor& parallel_for = {});

  // Makes the next frame an I-frame.
  void StartGop();

 private:
  class __attribute__((visibility("hidden"))) Stream;
  std::unique_ptr<Stream> stream_;
};

}  // namespace dctsim

#endif  // DCTSIM_SIMULATOR_H_
