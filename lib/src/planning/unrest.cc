#include "planning/unrest.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace dctsim {
namespace {

using Word = std::int16_t;

// Below the one level a macroblock outlasts any lookahead, and above the other it hands on nothing.
constexpr Word kLowest = -5 * kQpUnit;
constexpr Word kHighest = 4 * kQpUnit;
constexpr int kLeastChange = 2;
// So many weighted levels fit 32 bits.
constexpr int kBatch = 2048;

// A float's bits are nearly its logarithm. Unlike Log2, compilers work these two in vectors.
constexpr int kFloatOne = std::bit_cast<int>(1.0F);
constexpr int kFloatShift = 23 - kQpFractionBits;
Word RoughLog2(int value) {
  return static_cast<Word>((std::bit_cast<int>(static_cast<float>(value)) - kFloatOne) >>
                           kFloatShift);
}
Word RoughFourthRoot(int log) {
  return static_cast<Word>(std::bit_cast<float>(kFloatOne + (log << (kFloatShift - 2))));
}

Word Distance(Word a, Word b) { return static_cast<Word>(std::max(a, b) - std::min(a, b)); }

// In the mean, so that the picture's error stays as it is with one step for all. A busy macroblock
// has more of that error, and one at rest is seldom coded again, whatever its step. The 2 leaves
// the long clips that were fitted to with x264's PSNR.
Word WeightOf(Word log_energy, Word level) {
  const auto liveliness =
      static_cast<Word>(2 + (static_cast<Word>(level - kLowest) >> kQpFractionBits));
  return static_cast<Word>(RoughFourthRoot(log_energy) * liveliness);
}

}  // namespace

Unrest::Unrest(int most_macroblocks)
    : now_{Each(most_macroblocks), Each(most_macroblocks)},
      before_(now_),
      log_energies_(most_macroblocks),
      levels_(most_macroblocks) {}

void Unrest::Restart() {
  if (std::exchange(pictures_, 0) > 1) std::ranges::fill(levels_, 0);
  mean_ = 0;
}

void Unrest::End(int macroblocks) {
  std::swap(now_, before_);
  pictures_ = std::min(pictures_ + 1, 2);
  if (pictures_ == 1) return;
  std::int64_t total = 0;
  std::int64_t total_weight = 0;
  for (int first = 0; first < macroblocks; first += kBatch) {
    int sum = 0;
    int weights = 0;
    const int end = std::min(first + kBatch, macroblocks);
    for (int i = first; i < end; ++i) {
      const int change = Distance(now_.left[i], before_.left[i]) +
                         Distance(now_.right[i], before_.right[i]) + kLeastChange;
      const auto level = static_cast<Word>(2 * RoughLog2(change) - log_energies_[i]);
      const auto both =
          static_cast<Word>(levels_[i] + std::min(std::max(level, kLowest), kHighest));
      levels_[i] = static_cast<Word>(both >> 1);
      const Word weight = WeightOf(log_energies_[i], levels_[i]);
      sum += levels_[i] * weight;
      weights += weight;
    }
    total += sum;
    total_weight += weights;
  }
  mean_ = static_cast<int>(total / total_weight);
}

}  // namespace dctsim
