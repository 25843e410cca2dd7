// How libwebp quantizes one segment, and how it weighs bits against errors there.

#ifndef DCTSIM_SRC_CODEC_WEBP_ENCODER_CRITERIA_H_
#define DCTSIM_SRC_CODEC_WEBP_ENCODER_CRITERIA_H_

#include "codec/webp/standard/steps.h"

namespace dctsim::webp {

// It rounds up from these many 256ths of a step below a level.
inline constexpr Steps kLumaRounding = {96, 110};
inline constexpr Steps kSecondRounding = {96, 108};
inline constexpr Steps kChromaRounding = {110, 115};

// What it adds to the magnitude of the luma's coefficient `i`, counted row by row.
constexpr int SharpeningOf(int step, int i) { return 30 * std::min(i / 4 + i % 4, 3) * step >> 11; }

// It divides by multiplying with this, which has 17 fraction bits.
constexpr int InverseOf(int step) { return (1 << 17) / step; }

// Four values, for each of four blocks side by side.
struct alignas(32) BlockRow : std::array<std::int16_t, 16> {};
using BlockRows = std::array<BlockRow, 4>;

// Of coefficient `i` in each block.
constexpr void SetInEach(BlockRows& rows, int i, int value) {
  for (int x = i % 4; x < 16; x += 4) rows[i / 4][x] = static_cast<std::int16_t>(value);
}

// level = ((magnitude + sharpening) * inverse + bias + 1) >> 17. All are unsigned.
struct Divider {
  constexpr Divider(Steps steps, Steps rounding, bool sharpens) {
    for (int i = 0; i < 16; ++i) {
      const int step = i == 0 ? steps.dc : steps.ac;
      SetInEach(sharpening, i, sharpens ? SharpeningOf(step, i) : 0);
      SetInEach(inverse, i, InverseOf(step));
      SetInEach(bias, i, ((i == 0 ? rounding.dc : rounding.ac) << 9) - 1);
    }
  }

  BlockRows sharpening = {};
  BlockRows inverse = {};
  BlockRows bias = {};
};

// The distortion is the squared error, and for the luma also the change in its texture.
constexpr std::int64_t ScoreOf(int distortion, int price, std::int64_t worth) {
  return std::int64_t{256} * distortion + price * worth;
}

struct Criteria {
  constexpr explicit Criteria(const SegmentSteps& steps)
      : luma(steps.luma, kLumaRounding, true),
        second(steps.second, kSecondRounding, false),
        chroma(steps.chroma, kChromaRounding, false),
        whole_worth(WorthOf(steps.second, 3 * 128)),
        subblock_worth(WorthOf(steps.luma, 3)),
        split_worth(WorthOf(steps.luma, 1)),
        chroma_worth(WorthOf(steps.chroma, 6)),
        texture_weight(50 * MeanOf(steps.luma) >> 5) {}

  Divider luma;
  Divider second;
  Divider chroma;
  // Between the modes of the whole luma, those of a subblock, the luma whole and split, and the
  // modes of the chroma.
  std::int64_t whole_worth;
  std::int64_t subblock_worth;
  std::int64_t split_worth;
  std::int64_t chroma_worth;
  int texture_weight;  // In 256ths.

 private:
  static constexpr int MeanOf(Steps steps) { return (steps.dc + 15 * steps.ac + 8) >> 4; }
  // So many 128ths of the squared step.
  static constexpr int WorthOf(Steps steps, int share) {
    return std::max(share * MeanOf(steps) * MeanOf(steps) >> 7, 1);
  }
};

}  // namespace dctsim::webp

#endif  // DCTSIM_SRC_CODEC_WEBP_ENCODER_CRITERIA_H_
