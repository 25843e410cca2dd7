// The threads behind the library's ParallelFor.
//
// GstSharedTaskPool would allocate for each task pushed, and make the streaming thread wait for a
// worker that has not woken yet. Here that thread works too, and waits only for work under way.

#ifndef DCTSIM_FRONTEND_WORKERS_H_
#define DCTSIM_FRONTEND_WORKERS_H_

#include <atomic>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "shares.h"

namespace dctsim::frontend {

class Workers {
 public:
  ~Workers() { Dismiss(); }

  // Runs task(0) to task(count - 1) on up to `threads` threads, the caller's included.
  void Run(int threads, int count, const std::function<void(int)>& task);

  // Run, as the library takes it. Empty for one thread.
  std::function<void(int, const std::function<void(int)>&)> For(int threads) {
    if (threads <= 1) return {};
    return [this, threads](int count, const Task& task) { Run(threads, count, task); };
  }

 private:
  using Task = std::function<void(int)>;

  void Offer(const Task* task);
  void Work(int thread, const Task& task);
  void Help(int thread);
  void Linger(unsigned jobs_seen) const;
  void Dismiss();

  std::vector<std::thread> helpers_;  // Threads 1 and up; the caller is thread 0.
  Shares shares_;
  std::atomic<int> busy_helpers_ = 0;
  std::atomic<unsigned> jobs_offered_ = 0;
  std::mutex mutex_;
  std::condition_variable changed_;
  const Task* task_ = nullptr;  // Null unless helpers may still join the job.
  bool dismissed_ = false;
};

}  // namespace dctsim::frontend

#endif  // DCTSIM_FRONTEND_WORKERS_H_
