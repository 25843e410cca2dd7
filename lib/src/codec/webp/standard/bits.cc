#include "codec/webp/standard/bits.h"

namespace dctsim::webp {
namespace {

// The file's chunk headers, the frame's own, and the ends of its two partitions.
constexpr int kHeaderBits = 8 * 51;

using Counts = std::array<std::uint32_t, 2>;

int OddsOf(Counts counts) {
  const std::uint64_t all = std::max<std::uint64_t>(std::uint64_t{counts[0]} + counts[1], 1);
  return std::clamp(static_cast<int>((std::uint64_t{256} * counts[0] + all / 2) / all), 1, 255);
}

std::uint64_t CostOf(int odds, Counts counts) {
  return std::uint64_t{counts[0]} * kCostOfOdds[odds] +
         std::uint64_t{counts[1]} * kCostOfOdds[256 - odds];
}

std::uint64_t TokenCost(int branch, int odds, Counts counts) {
  const bool changed = odds != kDefaultTokenOdds[branch];
  return webp::CostOf(kTokenUpdateOdds[branch], changed) + (changed ? 8 * 256 : 0) +
         CostOf(odds, counts);
}

std::array<Counts, 3> BranchesOf(const std::array<std::uint32_t, kSegments>& s) {
  return {{{s[0] + s[1], s[2] + s[3]}, {s[0], s[1]}, {s[2], s[3]}}};
}

}  // namespace

void Census::operator+=(const Census& other) {
  cost += other.cost;
  for (int i = 0; i < 2 * kTokenBranches; ++i) tokens[i / 2][i % 2] += other.tokens[i / 2][i % 2];
  for (int i = 0; i < kSegments; ++i) segments[i] += other.segments[i];
}

int Census::BestOdds(int branch) const {
  const int own = OddsOf(tokens[branch]);
  const int usual = kDefaultTokenOdds[branch];
  return TokenCost(branch, own, tokens[branch]) < TokenCost(branch, usual, tokens[branch]) ? own
                                                                                           : usual;
}

std::array<int, 3> Census::SegmentOdds() const {
  const auto [first, second, third] = BranchesOf(segments);
  return {OddsOf(first), OddsOf(second), OddsOf(third)};
}

std::uint64_t Census::Bits() const {
  std::uint64_t all = cost;
  for (int i = 0; i < kTokenBranches; ++i) all += TokenCost(i, BestOdds(i), tokens[i]);
  for (const Counts counts : BranchesOf(segments)) all += CostOf(OddsOf(counts), counts);
  return kHeaderBits + all / 256;
}

const ModeCosts& SubblockModeCosts() {
  static const ModeCosts costs = [] {
    struct {
      void Put(int odds, bool bit) { cost += webp::CostOf(odds, bit); }
      int cost = 0;
    } sum;
    ModeCosts all = {};
    for (int i = 0; i < 1000; ++i, sum.cost = 0) {
      CodeSubblockMode(sum, Prediction(i % 10), Prediction(i / 100), Prediction(i / 10 % 10));
      all[i / 100][i / 10 % 10][i % 10] = static_cast<std::uint8_t>(std::min(sum.cost / 16, 255));
    }
    return all;
  }();
  return costs;
}

}  // namespace dctsim::webp
