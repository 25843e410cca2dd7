#include "workers.h"

#include <algorithm>
#include <chrono>

namespace dctsim::plugin {
namespace {

constexpr std::chrono::microseconds kLinger(100);

}  // namespace

// Shares start large, so that a thread keeps to neighbouring memory, and shrink so that all threads
// finish together.
void Workers::Job::Work() {
  for (int first = next; first < count;) {
    const int end = first + std::max((count - first) / (2 * threads), 1);
    if (!next.compare_exchange_weak(first, end)) continue;
    for (int i = first; i < end; ++i) task(i);
    first = next;
  }
}

void Workers::Run(int threads, int count, const std::function<void(int)>& task) {
  if (std::ssize(helpers_) > threads - 1) Dismiss();
  while (std::ssize(helpers_) < threads - 1) helpers_.emplace_back(&Workers::Help, this);

  Job job = {task, count, threads};
  const auto offer = [this](Job* offered) {
    const std::scoped_lock lock(mutex_);
    job_ = offered;
  };
  offer(&job);
  ++jobs_offered_;
  changed_.notify_all();
  job.Work();
  offer(nullptr);
  // What is left is a fraction of the job, and usually over sooner than a sleeper would wake.
  while (busy_helpers_ != 0) std::this_thread::yield();
}

void Workers::Help() {
  std::unique_lock lock(mutex_);
  while (true) {
    changed_.wait(lock,
                  [this] { return dismissed_ || (job_ != nullptr && job_->next < job_->count); });
    if (dismissed_) return;
    Job* const job = job_;
    ++busy_helpers_;
    lock.unlock();
    job->Work();
    const unsigned done = jobs_offered_;
    --busy_helpers_;
    // A frame may have several jobs in a row, and waking takes as long as a small one.
    const auto give_up = std::chrono::steady_clock::now() + kLinger;
    while (jobs_offered_ == done && std::chrono::steady_clock::now() < give_up) {
      std::this_thread::yield();
    }
    lock.lock();
  }
}

void Workers::Dismiss() {
  {
    const std::scoped_lock lock(mutex_);
    dismissed_ = true;
  }
  changed_.notify_all();
  for (std::thread& helper : helpers_) helper.join();
  helpers_.clear();
  dismissed_ = false;
}

}  // namespace dctsim::plugin
