#include "codec/h264/standard/cavlc.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>
#include <utility>

namespace dctsim::h264 {
namespace {

template <std::size_t kRows, std::size_t kColumns>
using Lengths = std::array<std::array<std::uint8_t, kColumns>, kRows>;

// Table 9-5, by the trailing ones and then the levels: for contexts from 0, from 2, from 4, from 8,
// and for chroma DC.
constexpr std::array<Lengths<4, 17>, 5> kTokens = {
    {{{{1, 6, 8, 9, 10, 11, 13, 13, 13, 14, 14, 15, 15, 16, 16, 16, 16},
       {0, 2, 6, 8, 9, 10, 11, 13, 13, 14, 14, 15, 15, 15, 16, 16, 16},
       {0, 0, 3, 7, 8, 9, 10, 11, 13, 13, 14, 14, 15, 15, 16, 16, 16},
       {0, 0, 0, 5, 6, 7, 8, 9, 10, 11, 13, 14, 14, 15, 15, 16, 16}}},
     {{{2, 6, 6, 7, 8, 8, 9, 11, 11, 12, 12, 12, 13, 13, 13, 14, 14},
       {0, 2, 5, 6, 6, 7, 8, 9, 11, 11, 12, 12, 13, 13, 14, 14, 14},
       {0, 0, 3, 6, 6, 7, 8, 9, 11, 11, 12, 12, 13, 13, 13, 14, 14},
       {0, 0, 0, 4, 4, 5, 6, 6, 7, 9, 11, 11, 12, 13, 13, 13, 14}}},
     {{{4, 6, 6, 6, 7, 7, 7, 7, 8, 8, 9, 9, 9, 10, 10, 10, 10},
       {0, 4, 5, 5, 5, 5, 6, 6, 7, 8, 8, 9, 9, 9, 10, 10, 10},
       {0, 0, 4, 5, 5, 5, 6, 6, 7, 7, 8, 8, 9, 9, 10, 10, 10},
       {0, 0, 0, 4, 4, 4, 4, 4, 5, 6, 7, 8, 8, 9, 10, 10, 10}}},
     [] {
       Lengths<4, 17> all = {};
       for (auto& row : all) row.fill(6);
       return all;
     }(),
     {{{2, 6, 6, 6, 6}, {0, 1, 6, 7, 8}, {0, 0, 3, 7, 8}, {0, 0, 0, 6, 7}}}}};

// Tables 9-7 to 9-9, by the levels less one and then the zeros before the last.
constexpr Lengths<15, 16> kTotalZeros = {{{1, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7, 8, 8, 9, 9, 9},
                                          {3, 3, 3, 3, 3, 4, 4, 4, 4, 5, 5, 6, 6, 6, 6},
                                          {4, 3, 3, 3, 4, 4, 3, 3, 4, 5, 5, 6, 5, 6},
                                          {5, 3, 4, 4, 3, 3, 3, 4, 3, 4, 5, 5, 5},
                                          {4, 4, 4, 3, 3, 3, 3, 3, 4, 5, 4, 5},
                                          {6, 5, 3, 3, 3, 3, 3, 3, 4, 3, 6},
                                          {6, 5, 3, 3, 3, 2, 3, 4, 3, 6},
                                          {6, 4, 5, 3, 2, 2, 3, 3, 6},
                                          {6, 6, 4, 2, 2, 3, 2, 5},
                                          {5, 5, 3, 2, 2, 2, 4},
                                          {4, 4, 3, 3, 1, 3},
                                          {4, 4, 2, 1, 3},
                                          {3, 3, 1, 2},
                                          {2, 2, 1},
                                          {1, 1}}};
constexpr Lengths<3, 4> kChromaDcTotalZeros = {{{1, 2, 3, 3}, {1, 2, 2}, {1, 1}}};

// Table 9-10, by the zeros left less one and then the run.
constexpr Lengths<7, 15> kRuns = {{{1, 1},
                                   {1, 2, 2},
                                   {2, 2, 2, 2},
                                   {2, 2, 2, 3, 3},
                                   {2, 2, 3, 3, 3, 3},
                                   {2, 3, 3, 3, 3, 3, 3},
                                   {3, 3, 3, 3, 3, 3, 3, 4, 5, 6, 7, 8, 9, 10, 11}}};

int TokenBits(int context, int ones, int levels) {
  // By the context plus one, up to 8.
  static constexpr std::array<std::uint8_t, 10> kTables = {4, 0, 0, 1, 1, 2, 2, 2, 2, 3};
  return kTokens[kTables[std::min(context, 8) + 1]][ones][levels];
}

// 9.2.2.1: a unary prefix and a suffix, with escapes.
int LevelBits(int code, int suffix_length) {
  if (code >> suffix_length < 14) return (code >> suffix_length) + 1 + suffix_length;
  const int escape = 15 << std::max(suffix_length, 1);
  if (code < escape) return 15 + (suffix_length == 0 ? 4 : suffix_length);
  const int suffix =
      static_cast<int>(std::bit_width(static_cast<unsigned>(code - escape + 4096))) - 1;
  return 2 * suffix + 4;
}

// The bits of all of a block's runs, by its positions that have a level. A level's run depends
// only on the positions before it.
const std::array<std::uint8_t, 1 << 16>& RunBits() {
  static const auto table = [] {
    std::array<std::uint8_t, 1 << 16> bits = {};
    for (int last = 1; last < 16; ++last) {
      for (unsigned before = 1; before < 1U << last; ++before) {
        const int zeros = last - std::popcount(before);
        const int run = last - static_cast<int>(std::bit_width(before));
        bits[1U << last | before] =
            bits[before] + (zeros > 0 ? kRuns[std::min(zeros, 7) - 1][run] : 0);
      }
    }
    return bits;
  }();
  return table;
}

// Built for any x86-64, std::popcount is a call.
int CountOf(unsigned positions) {
  static constexpr auto kCounts = [] {
    std::array<std::uint8_t, 256> counts = {};
    for (unsigned i = 0; i < 256; ++i) counts[i] = static_cast<std::uint8_t>(std::popcount(i));
    return counts;
  }();
  return kCounts[positions & 0xFF] + kCounts[positions >> 8];
}

int LastOf(unsigned positions) { return static_cast<int>(std::bit_width(positions | 1)) - 1; }

}  // namespace

// It takes few branches, since no CPU could foresee those on levels.
BlockCost CostOf(const ScannedBlock& block, int context) {
  if (block.positions == 0) return {TokenBits(context, 0, 0)};
  const int count = CountOf(block.positions);
  // The positions without the last one, two and three.
  std::array<unsigned, 4> rests = {block.positions};
  int ones = 0;
  int trails = 1;
#pragma GCC unroll 3
  for (int i = 0; i < 3; ++i) {
    const int last = LastOf(rests[i]);
    rests[i + 1] = rests[i] & ~(1U << last);
    trails &= (i < count ? 1 : 0) & (std::abs(block.corner[block.scan[last]]) == 1 ? 1 : 0);
    ones += trails;
  }
  unsigned rest = rests[ones];
  int bits = TokenBits(context, ones, count) + ones + RunBits()[block.positions];
  if (count < std::ssize(block.scan)) {
    const int zeros = LastOf(block.positions) + 1 - count;
    bits += context == kChromaDcContext ? kChromaDcTotalZeros[count - 1][zeros]
                                        : kTotalZeros[count - 1][zeros];
  }

  // After fewer than three ones, the next level cannot be another.
  int lessening = ones < 3 ? 2 : 0;
  int suffix_length = (count > 10 ? 1 : 0) & lessening / 2;
  for (int i = ones; i < count; ++i) {
    const int last = LastOf(rest);
    rest ^= 1U << last;
    const int level = block.corner[block.scan[last]];
    const int code = 2 * std::abs(level) - 2 + (level < 0 ? 1 : 0);
    bits += LevelBits(code - std::exchange(lessening, 0), suffix_length);
    suffix_length = std::max(suffix_length, 1);
    suffix_length = std::min(suffix_length + (code >= 3 << suffix_length ? 1 : 0), 6);
  }
  return {bits, count};
}

}  // namespace dctsim::h264
