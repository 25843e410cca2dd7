// The odds that suit a frame best, and an estimate of its file's size under them.

#ifndef DCTSIM_SRC_CODEC_WEBP_STANDARD_BITS_H_
#define DCTSIM_SRC_CODEC_WEBP_STANDARD_BITS_H_

#include "codec/webp/standard/syntax.h"
#include "quantize/qp.h"

namespace dctsim::webp {

// In 256ths of a bit.
inline constexpr auto kCostOfOdds = [] {
  std::array<std::uint16_t, 257> costs = {};
  for (int odds = 1; odds <= 256; ++odds) costs[odds] = Log2(256) - Log2(odds);
  return costs;
}();

constexpr int CostOf(int odds, bool bit) { return kCostOfOdds[bit ? 256 - odds : odds]; }

// A Coder that only adds up.
struct Census {
  void Put(int odds, bool bit) { cost += CostOf(odds, bit); }
  void Token(int branch, bool bit) { ++tokens[branch][bit ? 1 : 0]; }
  void operator+=(const Census& other);

  // The default, where a change would not repay its bits.
  int BestOdds(int branch) const;
  std::array<int, 3> SegmentOdds() const;
  std::uint64_t Bits() const;

  std::uint64_t cost = 0;
  std::array<std::array<std::uint32_t, 2>, kTokenBranches> tokens = {};
  std::array<std::uint32_t, kSegments> segments = {};
};

// In 16ths of a bit, for each mode. The rest fills a vector.
struct alignas(16) ModeBits : std::array<std::uint8_t, 16> {};
// By the modes above and to the left.
using ModeCosts = std::array<std::array<ModeBits, kSubblockModes>, kSubblockModes>;
const ModeCosts& SubblockModeCosts();

}  // namespace dctsim::webp

#endif  // DCTSIM_SRC_CODEC_WEBP_STANDARD_BITS_H_
