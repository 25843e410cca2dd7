// Shares work on a picture among the caller's threads, if there is enough of it.

#ifndef DCTSIM_SRC_FRAME_THREADS_H_
#define DCTSIM_SRC_FRAME_THREADS_H_

#include <functional>

#include "dctsim/simulator.h"
#include "frame/picture.h"

namespace dctsim {

// What a sample costs, against one of an I-frame on SIMD.
enum class Effort { kLight = 1, kHeavy = 4 };

class Threads {
 public:
  explicit Threads(const ParallelFor& parallel_for) : parallel_for_(parallel_for) {}

  bool Help(const Picture& picture, Effort effort) const {
    const PlaneView& luma = picture.planes[0].view;
    return parallel_for_ && luma.width * luma.height >= kMinSamples / static_cast<int>(effort);
  }

  // Calls work(0) to work(count - 1), in any order.
  template <class Work>
  void Run(const Picture& picture, Effort effort, int count, const Work& work) const {
    if (count > 1 && Help(picture, effort)) {
      parallel_for_(count, std::cref(work));  // By reference: no allocation.
    } else {
      for (int i = 0; i < count; ++i) work(i);
    }
  }

  template <class Work>
  void ForEachBand(const Picture& picture, Effort effort, const Work& work) const {
    // Such a band repeats a row of the one before, which must be finished by then.
    const bool last_waits = picture.LastBandMissesAPlane();
    Run(picture, effort, picture.bands - (last_waits ? 1 : 0), work);
    if (last_waits) work(picture.bands - 1);
  }

 private:
  // From about this many luma samples on, a second thread repays the time it takes to wake.
  static constexpr int kMinSamples = 1 << 19;

  const ParallelFor& parallel_for_;
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_FRAME_THREADS_H_
