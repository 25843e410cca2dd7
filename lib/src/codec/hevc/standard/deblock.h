// Which edges the deblocking filter takes, and how hard (8.7.2).

#ifndef DCTSIM_SRC_CODEC_HEVC_STANDARD_DEBLOCK_H_
#define DCTSIM_SRC_CODEC_HEVC_STANDARD_DEBLOCK_H_

#include <cstdlib>

#include "codec/hevc/standard/tree.h"

namespace dctsim::hevc {

// Of an edge between two units: 0, 1 or 2.
inline int BoundaryStrength(const Cell& p, const Cell& q) {
  if (p.intra || q.intra) return 2;
  return p.luma_coded || q.luma_coded || std::abs(p.x - q.x) >= 4 || std::abs(p.y - q.y) >= 4 ? 1
                                                                                              : 0;
}

// Takes the rows of tree units in turn. It also changes the last three lines of the row above.
void Deblock(const Canvas& canvas, int row);

}  // namespace dctsim::hevc

#endif  // DCTSIM_SRC_CODEC_HEVC_STANDARD_DEBLOCK_H_
