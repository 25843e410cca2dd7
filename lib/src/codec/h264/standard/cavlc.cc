#include "codec/h264/standard/cavlc.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>

namespace dctsim::h264 {
namespace {

template <std::size_t kRows, std::size_t kColumns>
using Lengths = std::array<std::array<std::uint8_t, kColumns>, kRows>;

// Table 9-5, by the trailing ones and then the levels: for contexts from 0, from 2, from 4, and for
// chroma DC. From 8 on, every token has 6 bits.
constexpr std::array<Lengths<4, 17>, 4> kTokens = {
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
  if (context >= 8) return 6;
  return kTokens[context == kChromaDcContext ? 3 : std::min(context / 2, 2)][ones][levels];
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

}  // namespace

BlockCost CostOf(std::span<const std::int16_t> levels, int context) {
  unsigned positions = 0;
  for (std::size_t i = 0; i < levels.size(); ++i) positions |= (levels[i] != 0 ? 1U : 0U) << i;
  if (positions == 0) return {TokenBits(context, 0, 0)};
  const int count = std::popcount(positions);
  int zeros = static_cast<int>(std::bit_width(positions)) - count;
  int bits = 0;
  if (count < std::ssize(levels)) {
    bits += context == kChromaDcContext ? kChromaDcTotalZeros[count - 1][zeros]
                                        : kTotalZeros[count - 1][zeros];
  }

  int ones = 0;
  int suffix_length = 0;
  for (int i = 0; i < count; ++i) {
    const int position = static_cast<int>(std::bit_width(positions)) - 1;
    positions ^= 1U << position;
    if (zeros > 0 && positions != 0) {
      const int run = position - static_cast<int>(std::bit_width(positions));
      bits += kRuns[std::min(zeros, 7) - 1][run];
      zeros -= run;
    }
    const int magnitude = std::abs(levels[position]);
    if (i == ones && ones < 3 && magnitude == 1) {
      ++ones;
      continue;
    }
    int code = 2 * magnitude - (levels[position] > 0 ? 2 : 1);
    if (i == ones && ones < 3) {
      code -= 2;  // It cannot be another one.
      if (count > 10) suffix_length = 1;
    }
    bits += LevelBits(code, suffix_length);
    suffix_length = std::max(suffix_length, 1);
    if (magnitude > 3 << (suffix_length - 1) && suffix_length < 6) ++suffix_length;
  }
  return {bits + ones + TokenBits(context, ones, count), count};
}

}  // namespace dctsim::h264
