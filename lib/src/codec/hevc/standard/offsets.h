// Where the sample adaptive offsets go (8.7.3). They follow the deblocking filter.

#ifndef DCTSIM_SRC_CODEC_HEVC_STANDARD_OFFSETS_H_
#define DCTSIM_SRC_CODEC_HEVC_STANDARD_OFFSETS_H_

#include <span>

#include "codec/hevc/standard/tree.h"

namespace dctsim::hevc {

// `run` counts runs across, and rows down.
Rect AreaOfRun(const Canvas& canvas, Point run, int plane);

// Takes the rows of tree units in turn, each once the row below is deblocked.
void AddOffsets(const Canvas& canvas, int row, std::span<const RunOffsets> runs);

}  // namespace dctsim::hevc

#endif  // DCTSIM_SRC_CODEC_HEVC_STANDARD_OFFSETS_H_
