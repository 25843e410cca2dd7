#include "workers.h"

#include <chrono>

namespace dctsim::frontend {
namespace {

constexpr std::chrono::microseconds kLinger(100);

}  // namespace

void Workers::Run(int threads, int count, const Task& task) {
  if (std::ssize(helpers_) > threads - 1) Dismiss();
  for (auto thread = static_cast<int>(helpers_.size()) + 1; thread < threads; ++thread) {
    helpers_.emplace_back(&Workers::Help, this, thread);
  }

  shares_.Deal(threads, count);
  Offer(&task);
  ++jobs_offered_;
  changed_.notify_all();
  Work(0, task);
  Offer(nullptr);
  // What is left is a fraction of the job, and usually over sooner than a sleeper would wake.
  while (busy_helpers_ != 0) std::this_thread::yield();
}

void Workers::Offer(const Task* task) {
  const std::scoped_lock lock(mutex_);
  task_ = task;
}

void Workers::Work(int thread, const Task& task) {
  while (const std::optional<int> index = shares_.Take(thread)) task(*index);
}

void Workers::Help(int thread) {
  while (true) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return dismissed_ || (task_ != nullptr && shares_.AnyLeft()); });
    if (dismissed_) return;
    const Task& task = *task_;
    ++busy_helpers_;
    lock.unlock();
    Work(thread, task);
    const unsigned jobs_seen = jobs_offered_;
    --busy_helpers_;
    Linger(jobs_seen);
  }
}

// A frame may have several jobs in a row, and waking takes as long as a small one.
void Workers::Linger(unsigned jobs_seen) const {
  const auto give_up = std::chrono::steady_clock::now() + kLinger;
  while (jobs_offered_ == jobs_seen && std::chrono::steady_clock::now() < give_up) {
    std::this_thread::yield();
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

}  // namespace dctsim::frontend
