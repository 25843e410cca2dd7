// Lets threads code one slice at once, each in a stripe of rows, a little behind the stripe above.
//
// A thread takes whichever stripe is next, so it only ever waits for a thread that is at work. The
// result is that of coding the rows in turn.

#ifndef DCTSIM_SRC_FRAME_WAVEFRONT_H_
#define DCTSIM_SRC_FRAME_WAVEFRONT_H_

#include <algorithm>
#include <atomic>
#include <limits>
#include <optional>
#include <thread>
#include <vector>

#include "frame/geometry.h"

namespace dctsim {

// What crosses from one thread's rows to another's must move between their caches, which on some
// CPUs costs as much as coding it. So a stripe has several rows.
inline constexpr int kMaxStripeRows = 8;

class Wavefront {
 public:
  static constexpr int kFinished = std::numeric_limits<int>::max();

  explicit Wavefront(int max_rows) : progress_(max_rows) {}

  // While no thread is in it.
  void Begin(int rows, bool threaded) {
    rows_ = rows;
    threaded_ = threaded;
    threads_ = 0;
    next_ = 0;
    for (int row = 0; row < rows; ++row) progress_[row].reached.store(0, std::memory_order_relaxed);
  }

  bool threaded() const { return threaded_; }

  // Each thread calls this first. It is false if no rows are left.
  bool Join() {
    if (next_ >= rows_) return false;
    ++threads_;
    return true;
  }

  std::optional<Rows> TakeStripe() {
    for (int first = next_; first < rows_;) {
      const int end = first + RowsOfStripeAt(first);
      if (next_.compare_exchange_weak(first, end)) return Rows{first, end};
    }
    return std::nullopt;
  }

  // Calls run(row, begin, end) until the stripe's rows are covered. They take turns of `turn`
  // blocks, each one block behind the row above.
  template <class Run>
  void Sweep(Rows stripe, int width, int turn, const Run& run) {
    if (!threaded_) turn = width + stripe.count();
    int above = 0;
    const int lag = stripe.count() - 1;
    for (int start = 0; start < width + lag; start += turn) {
      const int needed = std::min(start + turn + 1, width);
      if (above < needed) above = AwaitRowAbove(stripe, needed);
      for (int i = 0; i <= lag; ++i) {
        run(stripe.begin + i, std::max(start - i, 0), std::min(start + turn - i, width));
      }
      Reach(stripe, std::min(start + turn - lag, width));
    }
  }

  // Says that so many macroblocks of a stripe's last row are coded, or kFinished.
  void Reach(Rows stripe, int progress) {
    progress_[stripe.end - 1].reached.store(progress, std::memory_order_release);
  }

  // Returns how far the row above has come, which may be further than was asked.
  int AwaitRowAbove(Rows stripe, int progress) const {
    if (stripe.begin == 0) return kFinished;
    while (true) {
      const int reached = progress_[stripe.begin - 1].reached.load(std::memory_order_acquire);
      if (reached >= progress) return reached;
      std::this_thread::yield();
    }
  }

 private:
  // A short first stripe puts the threads out of step, so that they seldom wait for each other.
  // Short last ones let them finish together. One thread takes pairs, which H.264 filters sooner.
  int RowsOfStripeAt(int first) const {
    if (!threaded_) return std::min(rows_ - first, 2);
    const int rows =
        std::clamp((rows_ - first) / (2 * std::max(threads_.load(), 2)), 1, kMaxStripeRows);
    return first == 0 ? (rows + 1) / 2 : rows;
  }

  struct alignas(64) Progress {
    std::atomic<int> reached;
  };

  std::vector<Progress> progress_;
  std::atomic<int> threads_ = 0;
  std::atomic<int> next_ = 0;
  int rows_ = 0;
  bool threaded_ = false;
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_FRAME_WAVEFRONT_H_
