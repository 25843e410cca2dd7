#include "motion/weight.h"

#include <algorithm>
#include <cstdlib>

namespace dctsim {
namespace {

constexpr int kMeanUnit = 16;
// The reference's own damage makes the means noisy. An effect counts if its square is this many
// times what chance gives.
constexpr int kSignificance = 9;
// A block that is this far off was matched wrongly, so it counts for no more.
constexpr int kFarOff = 24 * kMeanUnit;

int Change(const MeanPair& pair, int scale) {
  return pair.source - (pair.reference * scale + Weight::kUnit / 2) / Weight::kUnit;
}

// The sum of squares.
std::int64_t MisfitOf(std::span<const MeanPair> pairs, Weight weight) {
  int sum = 0;
  for (const MeanPair& pair : pairs) {
    const int error =
        std::min(std::abs(Change(pair, weight.scale) - kMeanUnit * weight.offset), kFarOff);
    sum += error * error;
  }
  return sum;
}

Weight WithMeanOffset(std::span<const MeanPair> pairs, int scale) {
  int sum = 0;
  for (const MeanPair& pair : pairs) sum += Change(pair, scale);
  const int divisor = kMeanUnit * static_cast<int>(pairs.size());
  return {scale, std::clamp((sum + (sum < 0 ? -divisor : divisor) / 2) / divisor, -128, 127)};
}

}  // namespace

Weight FitWeight(std::span<const MeanPair> pairs) {
  const std::int64_t unweighted = MisfitOf(pairs, {});
  if (pairs.size() < 3 || unweighted < std::ssize(pairs) * kMeanUnit * kMeanUnit / 16) return {};
  // A fade moves the mean. Wrong matches do not, though a flatter scale would fit them better.
  std::int64_t drift = 0;
  for (const MeanPair& pair : pairs) {
    drift += std::clamp(Change(pair, Weight::kUnit), -kFarOff, kFarOff);
  }
  if (drift * drift < kSignificance * unweighted) return {};

  Weight best;
  std::int64_t least = unweighted;
  // Outward from no change, so that the mildest of equal fits wins.
  for (int distance = 0; distance <= Weight::kUnit / 4; ++distance) {
    for (const int scale : {Weight::kUnit - distance, Weight::kUnit + distance}) {
      const Weight weight = WithMeanOffset(pairs, scale);
      if (const std::int64_t misfit = MisfitOf(pairs, weight); misfit < least) {
        best = weight;
        least = misfit;
      }
    }
  }
  return (unweighted - least) * (std::ssize(pairs) - 2) > kSignificance * least ? best : Weight{};
}

}  // namespace dctsim
