// The length of a block of levels in CAVLC (9.2). Nothing is ever encoded.

#ifndef DCTSIM_SRC_CODEC_H264_STANDARD_CAVLC_H_
#define DCTSIM_SRC_CODEC_H264_STANDARD_CAVLC_H_

#include <cstdint>
#include <span>

namespace dctsim::h264 {

// The context of chroma DC levels. Other blocks have the mean count of their neighbours' levels.
inline constexpr int kChromaDcContext = -1;

struct BlockCost {
  int bits = 0;
  int levels = 0;  // Those that are not zero.
};

// A block's levels, where they lie.
struct ScannedBlock {
  const std::int16_t* corner;
  std::span<const std::uint8_t> scan;  // For each of 4, 15 or 16 positions, its offset from there.
  unsigned positions;                  // A bit for each of those that has a level.
};

BlockCost CostOf(const ScannedBlock& block, int context);

}  // namespace dctsim::h264

#endif  // DCTSIM_SRC_CODEC_H264_STANDARD_CAVLC_H_
