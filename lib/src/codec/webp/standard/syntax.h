// A macroblock as binary decisions (sections 11, 13 and 19.3).
//
// A Coder has Put(odds, bit) for a branch whose odds are fixed, and Token(branch, bit) for one
// whose odds the frame chooses.

#ifndef DCTSIM_SRC_CODEC_WEBP_STANDARD_SYNTAX_H_
#define DCTSIM_SRC_CODEC_WEBP_STANDARD_SYNTAX_H_

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <span>

#include "codec/webp/standard/odds.h"

namespace dctsim::webp {

template <class Coder>
void CodeSubblockMode(Coder& coder, Prediction mode, Prediction above, Prediction left) {
  const std::uint8_t* const odds =
      &kSubblockModeOdds[9 * (kSubblockModes * static_cast<std::size_t>(above) +
                              static_cast<std::size_t>(left))];
  const auto put = [&](int branch, bool bit) {
    coder.Put(odds[branch], bit);
    return bit;
  };
  using enum Prediction;
  if (!put(0, mode != kDc) || !put(1, mode != kTrueMotion) || !put(2, mode != kVertical)) return;
  if (!put(3, mode != kHorizontal && mode != kRightDown && mode != kVerticalRight)) {
    if (put(4, mode != kHorizontal)) put(5, mode == kVerticalRight);
  } else if (put(6, mode != kLeftDown) && put(7, mode != kVerticalLeft)) {
    put(8, mode == kHorizontalUp);
  }
}

template <class Coder>
void CodeModes(Coder& coder, const Macroblock& macroblock, const Seam& above, const Seam& left) {
  using enum Prediction;
  coder.Put(145, !macroblock.split);
  if (const Prediction mode = macroblock.luma[0]; !macroblock.split) {
    const bool later = mode == kHorizontal || mode == kTrueMotion;
    coder.Put(156, later);
    coder.Put(later ? 128 : 163, mode == kTrueMotion || mode == kVertical);
  }
  for (int i = 0; i < 16 && macroblock.split; ++i) {
    CodeSubblockMode(coder, macroblock.luma[i], i < 4 ? above.modes[i] : macroblock.luma[i - 4],
                     i % 4 == 0 ? left.modes[i / 4] : macroblock.luma[i - 1]);
  }
  coder.Put(142, macroblock.chroma != kDc);
  if (macroblock.chroma != kDc) coder.Put(114, macroblock.chroma != kVertical);
  if (macroblock.chroma == kHorizontal || macroblock.chroma == kTrueMotion) {
    coder.Put(183, macroblock.chroma == kTrueMotion);
  }
}

inline void HandOnModes(const Macroblock& macroblock, Seam& above, Seam& left) {
  for (int i = 0; i < 4; ++i) {
    above.modes[i] = macroblock.luma[12 + i];
    left.modes[i] = macroblock.luma[4 * i + 3];
  }
}

// The categories of magnitudes: the least in each, and the odds of their further bits.
inline constexpr std::array<int, 6> kLeastOfCategory = {5, 7, 11, 19, 35, 67};
inline constexpr std::array<std::uint8_t, 26> kFurtherOdds = {
    159, 165, 145, 173, 148, 140, 176, 155, 140, 135, 180, 157, 141,
    134, 130, 254, 254, 243, 230, 196, 177, 153, 140, 133, 130, 129};

// Of a magnitude above 1. `first` is the first of its context's branches.
template <class Coder>
void CodeLargeSize(Coder& coder, int first, int size) {
  coder.Token(first + 3, size > 4);
  if (size <= 4) {
    coder.Token(first + 4, size > 2);
    if (size > 2) coder.Token(first + 5, size == 4);
    return;
  }
  int category = 5;
  while (size < kLeastOfCategory[category]) --category;
  coder.Token(first + 6, category > 1);
  if (category > 1) coder.Token(first + 8, category > 3);
  coder.Token(first + (category < 2 ? 7 : category / 2 + 8), category % 2 == 1);
  int bit = category == 5 ? 11 : category + 1;
  for (const std::uint8_t odds :
       std::span(kFurtherOdds).subspan(category * (category + 1) / 2, bit)) {
    coder.Put(odds, ((size - kLeastOfCategory[category]) >> --bit & 1) != 0);
  }
}

enum class BlockKind { kLumaWithoutDc, kSecond, kChroma, kLuma };
inline constexpr int kBlockKinds = 4;

inline constexpr std::array<std::uint8_t, 16> kZigzag = {0, 1,  4,  8,  5, 2,  3,  6,
                                                         9, 12, 13, 10, 7, 11, 14, 15};
inline constexpr std::array<std::uint8_t, 16> kBands = {0, 1, 2, 3, 6, 4, 5, 6,
                                                        6, 6, 6, 6, 6, 6, 6, 7};

constexpr int FirstLevelOf(BlockKind kind) { return kind == BlockKind::kLumaWithoutDc ? 1 : 0; }

constexpr int FirstBranchOf(BlockKind kind, int band, int context) {
  return kBranchesInContext * (3 * (8 * static_cast<int>(kind) + band) + context);
}

// Returns how many levels are not zero.
template <class Coder>
int CodeBlock(Coder& coder, BlockKind kind, const std::int16_t* levels, std::ptrdiff_t stride,
              bool& above, bool& left) {
  const auto level_at = [&](int i) { return levels[kZigzag[i] / 4 * stride + kZigzag[i] % 4]; };
  const int start = FirstLevelOf(kind);
  std::uint64_t any = 0;
  for (int y = 0; y < 4; ++y) {
    std::uint64_t row = 0;
    std::memcpy(&row, levels + y * stride, sizeof(row));
    any |= row;
  }
  int end = any != 0 ? 16 : start;
  while (end > start && level_at(end - 1) == 0) --end;
  int context = (above ? 1 : 0) + (left ? 1 : 0);
  above = left = end > start;
  int count = 0;
  for (int i = start; i < 16; ++i) {
    const int first = FirstBranchOf(kind, kBands[i], context);
    // A block cannot end after a zero.
    if (i == start || context > 0) coder.Token(first, i < end);
    if (i == end) break;
    const int size = std::abs(level_at(i));
    context = std::min(size, 2);
    coder.Token(first + 1, size > 0);
    if (size == 0) continue;
    ++count;
    coder.Token(first + 2, size > 1);
    if (size > 1) CodeLargeSize(coder, first, size);
    coder.Put(128, level_at(i) < 0);
  }
  return count;
}

// Returns each plane's count of levels.
template <class Coder>
std::array<int, kMaxPlanes> CodeLevels(Coder& coder, bool split, const Levels& levels, Seam& above,
                                       Seam& left) {
  std::array<int, kMaxPlanes> counts = {};
  if (!split) {
    counts[0] = CodeBlock(coder, BlockKind::kSecond, levels.second.data(), 4, above.coded[8],
                          left.coded[8]);
  }
  for (int i = 0; i < 16; ++i) {
    counts[0] += CodeBlock(coder, split ? BlockKind::kLuma : BlockKind::kLumaWithoutDc,
                           &levels.blocks[4 * (i / 4 * kStride + i % 4)], kStride,
                           above.coded[i % 4], left.coded[i / 4]);
  }
  for (int i = 0; i < 8; ++i) {
    const int x = i / 4 * 2 + i % 2;
    const int y = i / 2 % 2;
    counts[1 + i / 4] +=
        CodeBlock(coder, BlockKind::kChroma, &levels.blocks[4 * ((4 + y) * kStride + x)], kStride,
                  above.coded[4 + x], left.coded[4 + i / 4 * 2 + y]);
  }
  return counts;
}

}  // namespace dctsim::webp

#endif  // DCTSIM_SRC_CODEC_WEBP_STANDARD_SYNTAX_H_
