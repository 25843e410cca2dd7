// The in-loop deblocking filter (8.7).

#ifndef DCTSIM_SRC_CODEC_H264_STANDARD_DEBLOCK_H_
#define DCTSIM_SRC_CODEC_H264_STANDARD_DEBLOCK_H_

#include "codec/h264/standard/neighbours.h"
#include "motion/frame_store.h"
#include "simd/target.h"

namespace dctsim::h264 {

// Filters rows of macroblocks, which also changes the last rows of samples above them. `records`
// are the picture's, with the QPs that a decoder would have.
using Deblocker = void (*)(const PictureHeader& header, const Record* records,
                           const StoredPicture& picture, Rows rows);

Deblocker ChooseDeblocker(Target target);

}  // namespace dctsim::h264

#endif  // DCTSIM_SRC_CODEC_H264_STANDARD_DEBLOCK_H_
