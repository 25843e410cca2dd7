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

// `levels` are in the order of the scan: 4, 15 or 16 of them, or none for a block of zeros.
BlockCost CostOf(std::span<const std::int16_t> levels, int context);

}  // namespace dctsim::h264

#endif  // DCTSIM_SRC_CODEC_H264_STANDARD_CAVLC_H_
