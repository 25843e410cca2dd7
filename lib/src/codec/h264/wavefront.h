// Lets threads code the rows of one slice at once, each a little behind the row above.
//
// A thread takes whichever row is next, so it only ever waits for a thread that is at work. The
// result is that of coding the rows in turn.

#ifndef DCTSIM_SRC_CODEC_H264_WAVEFRONT_H_
#define DCTSIM_SRC_CODEC_H264_WAVEFRONT_H_

#include <atomic>
#include <limits>
#include <optional>
#include <thread>
#include <vector>

namespace dctsim::h264 {

class Wavefront {
 public:
  static constexpr int kFinished = std::numeric_limits<int>::max();

  explicit Wavefront(int max_rows) : progress_(max_rows) {}

  // While no thread is in it.
  void Begin(int rows) {
    rows_ = rows;
    next_ = 0;
    for (int row = 0; row < rows; ++row) progress_[row].reached.store(0, std::memory_order_relaxed);
  }

  std::optional<int> TakeRow() {
    const int row = next_++;
    return row < rows_ ? std::optional(row) : std::nullopt;
  }

  // Says that so many macroblocks of a row are coded, or kFinished.
  void Reach(int row, int progress) {
    progress_[row].reached.store(progress, std::memory_order_release);
  }

  void AwaitRowAbove(int row, int progress) const {
    if (row == 0) return;
    while (progress_[row - 1].reached.load(std::memory_order_acquire) < progress) {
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
};

}  // namespace dctsim::h264

#endif  // DCTSIM_SRC_CODEC_H264_WAVEFRONT_H_
