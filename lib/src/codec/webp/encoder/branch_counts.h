// How often each branch of one context was met and taken, as libwebp counts it.

#ifndef DCTSIM_SRC_CODEC_WEBP_ENCODER_BRANCH_COUNTS_H_
#define DCTSIM_SRC_CODEC_WEBP_ENCODER_BRANCH_COUNTS_H_

#include "codec/webp/standard/syntax.h"

namespace dctsim::webp {

class BranchCounts {
 public:
  // A Coder that notes one token, so that all its branches can be added at once.
  struct alignas(16) Path {
    static void Put(int /*odds*/, bool /*bit*/) {}
    void Token(int branch, bool bit) {
      // libwebp counts the last branch with the one before it.
      const int place = std::min(branch, kBranchesInContext - 2);
      counts[place] = 1;
      counts[kTaken + place] = bit ? 1 : 0;
    }

    std::array<std::uint16_t, 24> counts = {};
  };

  void Add(Path path) {
    if (--room_ < 0) MakeRoom(path);
    for (std::size_t i = 0; i < path.counts.size(); ++i) sums_.counts[i] += path.counts[i];
  }

  int met(int branch) const { return sums_.counts[branch]; }
  int taken(int branch) const { return sums_.counts[kTaken + branch]; }

 private:
  static constexpr int kTaken = 12;
  static constexpr int kFull = 0xFFFE;

  // A branch that is full has both counts halved, when it is next met.
  [[gnu::noinline]] void MakeRoom(const Path& path) {
    room_ = kFull;
    for (int i = 0; i < kBranchesInContext; ++i) {
      if (path.counts[i] != 0 && met(i) == kFull) {
        sums_.counts[i] = kFull / 2;
        sums_.counts[kTaken + i] = static_cast<std::uint16_t>((taken(i) + 1) / 2);
      }
      room_ = std::min(room_, kFull - met(i) - path.counts[i]);
    }
  }

  Path sums_;
  int room_ = kFull;  // So many tokens can fill no branch.
};

}  // namespace dctsim::webp

#endif  // DCTSIM_SRC_CODEC_WEBP_ENCODER_BRANCH_COUNTS_H_
