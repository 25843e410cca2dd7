// A macroblock of flat blocks with a large error makes libwebp raise the filter of its whole
// segment, to the level that smooths the steps between them. It goes by the macroblock's best trial
// as a whole, even if it then splits it.
//
// That hangs on roundings which the quick coder does not share. So there each such macroblock
// counts as a chance, and the segment gets the level to be expected.

#ifndef DCTSIM_SRC_CODEC_WEBP_ENCODER_BLOCKINESS_H_
#define DCTSIM_SRC_CODEC_WEBP_ENCODER_BLOCKINESS_H_

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include "codec/webp/standard/steps.h"
#include "planning/habits.h"

namespace dctsim::webp {

// The level that smooths the steps between a macroblock's blocks, from its lowest frequencies.
inline int SlopeOf(const Levels& levels, const SegmentSteps& steps) {
  const auto& second = levels.second;
  const int most = std::max({std::abs(second[1]), std::abs(second[4]), std::abs(second[5])});
  return std::min(most * steps.second.ac / 8, kMaxFilterLevel);
}

class Blockiness {
 public:
  // `error` is squared.
  void AddFact(int level, int error, int dc_step) {
    if (error > kLarge * dc_step) chances_[level] = kCertain;
  }

  // `error` is squared, in 64ths.
  void AddChance(int level, std::int64_t error, int dc_step) {
    // The chance goes with the eighth power of this, in 64ths.
    const auto share =
        static_cast<int>(std::min<std::int64_t>((error + kRoundingError) / (kLarge * dc_step), 64));
    if (share == 64) {
      chances_[level] += kMostChance;
    } else {
      const int fourth = share * share * share * share >> 12;
      near_misses_[level] =
          std::max(near_misses_[level], std::min(fourth * fourth >> 16, kMostChance));
    }
  }

  void operator+=(const Blockiness& other) {
    for (int level = 0; level < kLevels; ++level) {
      chances_[level] += other.chances_[level];
      near_misses_[level] = std::max(near_misses_[level], other.near_misses_[level]);
    }
  }

  // The first levels do the most harm, so it goes by their roots.
  int Raise(int least) const {
    int chance = 0;  // Of this level or a higher one.
    int near_miss = 0;
    double root = std::sqrt(least);
    for (int level = kLevels - 1; level > least; --level) {
      chance = std::min(chance + chances_[level], kCertain);
      near_miss = std::max(near_miss, near_misses_[level]);
      const int either = chance + (kCertain - chance) * near_miss / kCertain;
      root += (std::sqrt(level) - std::sqrt(level - 1)) * either / kCertain;
    }
    int nearest = least;
    while (std::sqrt(nearest) + std::sqrt(nearest + 1) < 2 * root) ++nearest;
    return nearest;
  }

 private:
  static constexpr int kLevels = kMaxFilterLevel + 1;
  // libwebp's bar, in steps of the DC. It counts the rounding of 256 samples.
  static constexpr int kLarge = 20;
  static constexpr int kRoundingError = 64 * 256 / 12;
  static constexpr int kCertain = 256;
  // With a larger error too, libwebp may find an AC level where we find none.
  static constexpr int kMostChance = static_cast<int>(Fitted(0.6, 0.2) * kCertain);

  std::array<int, kLevels> chances_ = {};
  // Of those below the bar, only the nearest counts: a smooth photo has thousands, and none passes.
  std::array<int, kLevels> near_misses_ = {};
};

}  // namespace dctsim::webp

#endif  // DCTSIM_SRC_CODEC_WEBP_ENCODER_BLOCKINESS_H_
