#include "shares.h"

#include <algorithm>

namespace dctsim::frontend {

void Shares::Deal(int threads, int count) {
  if (std::ssize(shares_) != threads) shares_ = std::vector<Share>(threads);
  for (int i = 0; i < threads; ++i) {
    shares_[i].range = {count * i / threads, count * (i + 1) / threads};
  }
}

std::optional<int> Shares::Take(int thread) {
  std::atomic<Range>& own = shares_[thread].range;
  for (Range range = own; range.size() > 0;) {
    if (own.compare_exchange_weak(range, {range.begin + 1, range.end})) return range.begin;
  }
  const Range stolen = Steal();
  if (stolen.size() == 0) return std::nullopt;
  own = {stolen.begin + 1, stolen.end};  // No other thread writes to an empty share.
  return stolen.begin;
}

bool Shares::AnyLeft() const {
  return std::ranges::any_of(shares_,
                             [](const Share& share) { return share.range.load().size() > 0; });
}

// A last task is taken too, since its owner may not have woken yet.
Shares::Range Shares::Steal() {
  while (true) {
    Share* victim = nullptr;
    Range longest;
    for (Share& share : shares_) {
      if (const Range range = share.range; range.size() > longest.size()) {
        victim = &share;
        longest = range;
      }
    }
    if (victim == nullptr) return {};
    const int middle = longest.begin + longest.size() / 2;
    if (victim->range.compare_exchange_weak(longest, {longest.begin, middle})) {
      return {middle, longest.end};
    }
  }
}

}  // namespace dctsim::frontend
