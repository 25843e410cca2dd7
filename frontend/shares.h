// Divides the tasks of one job among threads, as they go.
//
// Neighbouring tasks are neighbouring bands of a frame, and each band prefetches the next. So a
// thread works in order through a range of its own, which is the same from job to job and may still
// be in its cache. Only when that runs out does it take the far half of the longest range left.

#ifndef DCTSIM_FRONTEND_SHARES_H_
#define DCTSIM_FRONTEND_SHARES_H_

#include <atomic>
#include <optional>
#include <vector>

namespace dctsim::frontend {

class Shares {
 public:
  // Deals out tasks 0 to count - 1, while no thread is in Take. Allocates only when the number of
  // threads changes.
  void Deal(int threads, int count);

  // The next task for a thread, or none if all are taken. Each task is given out once.
  std::optional<int> Take(int thread);

  bool AnyLeft() const;

 private:
  struct alignas(8) Range {
    int begin = 0;
    int end = 0;

    int size() const { return end - begin; }
  };

  // A cache line each, so that threads do not meet until one runs out.
  struct alignas(64) Share {
    std::atomic<Range> range;
  };

  Range Steal();

  std::vector<Share> shares_;
};

}  // namespace dctsim::frontend

#endif  // DCTSIM_FRONTEND_SHARES_H_
