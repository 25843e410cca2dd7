// A macroblock of flat blocks with a large error makes libwebp raise the filter of its whole
// segment, to the level that smooths the steps between them. That hangs on roundings which dctsim
// does not share. So each such macroblock counts as a chance, and the segment gets the level to be
// expected.

#ifndef DCTSIM_SRC_CODEC_WEBP_ENCODER_BLOCKINESS_H_
#define DCTSIM_SRC_CODEC_WEBP_ENCODER_BLOCKINESS_H_

#include <algorithm>
#include <array>
#include <cstdint>

#include "planning/habits.h"

namespace dctsim::webp {

class Blockiness {
 public:
  // `step` is that between the blocks, in eighths of a sample. `error` is squared, in 64ths.
  void Add(int step, std::int64_t error, int dc_step) {
    // The chance goes with the fourth power of this, in 64ths.
    const auto share =
        static_cast<int>(std::min<std::int64_t>((error + kRoundingError) / (kLarge * dc_step), 64));
    chances_[std::min(step / 8, kLevels - 1)] +=
        std::min(share * share * share * share >> 16, kMostChance);
  }

  void operator+=(const Blockiness& other) {
    for (int level = 0; level < kLevels; ++level) chances_[level] += other.chances_[level];
  }

  int Raise(int least) const {
    int chance = 0;  // Of this level or a higher one.
    int sum = 0;
    for (int level = kLevels - 1; level > least; --level) {
      chance = std::min(chance + chances_[level], kCertain);
      sum += chance;
    }
    return least + (sum + kCertain / 2) / kCertain;
  }

 private:
  static constexpr int kLevels = 64;
  // In steps of the DC. libwebp's own bar is 20, and counts the rounding of 256 samples.
  static constexpr int kLarge = static_cast<int>(Fitted(22.0, 3));
  static constexpr int kRoundingError = 64 * 256 / 12;
  static constexpr int kCertain = 256;
  // With a larger error too, libwebp may find an AC level where we find none.
  static constexpr int kMostChance = static_cast<int>(Fitted(0.6, 0.2) * kCertain);

  std::array<int, kLevels> chances_ = {};
};

}  // namespace dctsim::webp

#endif  // DCTSIM_SRC_CODEC_WEBP_ENCODER_BLOCKINESS_H_
