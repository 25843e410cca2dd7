// The variable-length codes (ISO/IEC 14496-2, annex B).

#ifndef DCTSIM_SRC_CODEC_MPEG4_STANDARD_CODES_H_
#define DCTSIM_SRC_CODEC_MPEG4_STANDARD_CODES_H_

#include <array>
#include <cstdint>

namespace dctsim::mpeg4 {

struct Code {
  std::uint16_t bits = 0;
  std::uint8_t length = 0;
};

// Of a level after a run of zeros, by whether it is the block's last.
class LevelCodes {
 public:
  // `largest` has, for each run, the largest level that has a code. The codes come in that order.
  constexpr LevelCodes(const std::array<std::array<std::uint8_t, 64>, 2>& largest,
                       const std::array<Code, 102>& codes)
      : largest_(largest), codes_(codes) {
    int count = 0;
    for (int i = 0; i < 128; ++i) {
      first_[i / 64][i % 64] = static_cast<std::uint8_t>(count);
      count += largest[i / 64][i % 64];
    }
  }

  int LargestLevel(bool last, int run) const { return largest_[last][run]; }
  // -1 if the level has no code.
  int LongestRun(bool last, int level) const {
    int run = 0;
    while (largest_[last][run] >= level) ++run;
    return run - 1;
  }
  // With no length if there is none.
  Code Of(bool last, int run, int level) const {
    return run >= 0 && level > 0 && level <= largest_[last][run]
               ? codes_[first_[last][run] + level - 1]
               : Code{};
  }

 private:
  std::array<std::array<std::uint8_t, 64>, 2> largest_;
  std::array<std::array<std::uint8_t, 64>, 2> first_ = {};
  std::array<Code, 102> codes_;
};

extern const LevelCodes kIntraLevels;  // Table B-16.
extern const LevelCodes kInterLevels;  // Table B-17.
inline constexpr Code kEscape = {3, 7};

// Tables B-6 and B-7, by the chroma's pattern: in an I-picture, and inter and intra in a P-picture.
inline constexpr std::array<std::array<Code, 4>, 3> kTypeCodes = {
    {{{{1, 1}, {1, 3}, {2, 3}, {3, 3}}},
     {{{1, 1}, {3, 4}, {2, 4}, {5, 6}}},
     {{{3, 5}, {4, 8}, {3, 8}, {3, 7}}}}};

// Table B-8, by an intra macroblock's pattern.
inline constexpr std::array<Code, 16> kLumaPatternCodes = {{{3, 4},
                                                            {5, 5},
                                                            {4, 5},
                                                            {9, 4},
                                                            {3, 5},
                                                            {7, 4},
                                                            {2, 6},
                                                            {11, 4},
                                                            {2, 5},
                                                            {3, 6},
                                                            {5, 4},
                                                            {10, 4},
                                                            {4, 4},
                                                            {8, 4},
                                                            {6, 4},
                                                            {3, 2}}};

// Table B-12, without the sign.
inline constexpr std::array<Code, 33> kVectorCodes = {
    {{1, 1},   {1, 2},  {1, 3},   {1, 4},   {3, 6},   {5, 7},   {4, 7},   {3, 7},   {11, 9},
     {10, 9},  {9, 9},  {17, 10}, {16, 10}, {15, 10}, {14, 10}, {13, 10}, {12, 10}, {11, 10},
     {10, 10}, {9, 10}, {8, 10},  {7, 10},  {6, 10},  {5, 10},  {4, 10},  {7, 11},  {6, 11},
     {5, 11},  {4, 11}, {3, 11},  {2, 11},  {3, 12},  {2, 12}}};

// Tables B-13 and B-14, for the sizes that 8 bits can reach.
inline constexpr std::array<std::array<Code, 9>, 2> kDcSizeCodes = {
    {{{{3, 3}, {3, 2}, {2, 2}, {2, 3}, {1, 3}, {1, 4}, {1, 5}, {1, 6}, {1, 7}}},
     {{{3, 2}, {2, 2}, {1, 2}, {1, 3}, {1, 4}, {1, 5}, {1, 6}, {1, 7}, {1, 8}}}}};

}  // namespace dctsim::mpeg4

#endif  // DCTSIM_SRC_CODEC_MPEG4_STANDARD_CODES_H_
