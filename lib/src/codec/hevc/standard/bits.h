// An estimate of CABAC's output, from the odds of each bin.

#ifndef DCTSIM_SRC_CODEC_HEVC_STANDARD_BITS_H_
#define DCTSIM_SRC_CODEC_HEVC_STANDARD_BITS_H_

#include "codec/hevc/standard/tree_syntax.h"
#include "measure/tally.h"

namespace dctsim::hevc {

// Adds a finished tree unit to the tallies. The luma's gets all the bits, in 256ths.
void CountTree(const Tree& tree, RowSyntax* rows, std::array<Tally, kMaxPlanes>& planes);

}  // namespace dctsim::hevc

#endif  // DCTSIM_SRC_CODEC_HEVC_STANDARD_BITS_H_
