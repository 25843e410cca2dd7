// An estimate of CABAC's output, from the odds of each bin.

#ifndef DCTSIM_SRC_CODEC_HEVC_STANDARD_BITS_H_
#define DCTSIM_SRC_CODEC_HEVC_STANDARD_BITS_H_

#include "codec/hevc/standard/tree_syntax.h"
#include "measure/tally.h"

namespace dctsim::hevc {

// Adds a finished tree unit to the tallies. The luma's gets all the bits, in 256ths.
void CountTree(const Tree& tree, RowSyntax* rows, std::array<Tally, kMaxPlanes>& planes);

// The offsets are settled later, and have contexts of their own. This takes the rows in turn, all
// with one `syntax`, and returns their bits in 256ths.
int CountOffsets(const PictureHeader& header, int row, std::span<const RunOffsets> runs,
                 RowSyntax& syntax);

}  // namespace dctsim::hevc

#endif  // DCTSIM_SRC_CODEC_HEVC_STANDARD_BITS_H_
