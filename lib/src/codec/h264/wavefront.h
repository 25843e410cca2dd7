// Lets threads code one slice at once, each in a stripe of rows, a little behind the stripe above.
//
// A thread takes whichever stripe is next, so it only ever waits for a thread that is at work. The
// result is that of coding the rows in turn.

#ifndef DCTSIM_SRC_CODEC_H264_WAVEFRONT_H_
#define DCTSIM_SRC_CODEC_H264_WAVEFRONT_H_

#include <algorithm>
#include <atomic>
#include <limits>
#include <optional>
#include <thread>
#include <vector>

#include "frame/geometry.h"

namespace dctsim::h264 {

// What crosses from one thread's rows to another's must move between their caches, which on some
// CPUs costs as much as coding it. So a stripe has several rows.
inline constexpr int kMaxStripeRows = 4;

class Wavefront {
 public:
  static constexpr int kFinished = std::numeric_limits<int>::max();

  explicit Wavefront(int max_rows) : progress_(max_rows) {}

  // While no thread is in it.
  void Begin(int rows, bool threaded) {
    constexpr int kLeastStripes = 16;  // So that threads finish at about the same time.
    rows_ = rows;
    threaded_ = threaded;
    stripe_rows_ = threaded ? std::clamp(rows / kLeastStripes, 1, kMaxStripeRows) : 1;
    next_ = 0;
    for (int row = 0; row < rows; ++row) progress_[row].reached.store(0, std::memory_order_relaxed);
  }

  bool threaded() const { return threaded_; }

  std::optional<Rows> TakeStripe() {
    const int first = next_.fetch_add(stripe_rows_);
    if (first >= rows_) return std::nullopt;
    return Rows{first, std::min(first + stripe_rows_, rows_)};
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
  struct alignas(64) Progress {
    std::atomic<int> reached;
  };

  std::vector<Progress> progress_;
  std::atomic<int> next_ = 0;
  int rows_ = 0;
  int stripe_rows_ = 1;
  bool threaded_ = false;
};

}  // namespace dctsim::h264

#endif  // DCTSIM_SRC_CODEC_H264_WAVEFRONT_H_
