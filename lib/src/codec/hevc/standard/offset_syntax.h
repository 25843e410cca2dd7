// A tree unit's offsets as bins (7.3.8.3). They come before its units.

#ifndef DCTSIM_SRC_CODEC_HEVC_STANDARD_OFFSET_SYNTAX_H_
#define DCTSIM_SRC_CODEC_HEVC_STANDARD_OFFSET_SYNTAX_H_

#include <span>

#include "codec/hevc/standard/contexts.h"

namespace dctsim::hevc {

// `runs` are those of the tree unit's row. Offsets are taken over from the left, never from above.
template <class Coder>
void CodeOffsets(Coder& coder, Contexts& contexts, Point origin, std::span<const RunOffsets> runs) {
  const RunOffsets& own = runs[origin.x / kRunWidth];
  if (origin.x > 0) {
    const bool same = origin.x % kRunWidth != 0 || own == runs[origin.x / kRunWidth - 1];
    coder.Bin(contexts.offset_merge, same);
    if (same) return;
  }
  if (origin.y > 0) coder.Bin(contexts.offset_merge, false);
  for (int p = 0; p < kMaxPlanes; ++p) {
    const bool leads = p < 2;  // V follows U.
    const bool used = own[p].direction != kNoDirection;
    if (leads) coder.Bin(contexts.offset_type, used);
    if (!used) continue;
    if (leads) coder.Bypass(1, 1);  // For edges, not for bands.
    for (const int size : own[p].sizes) {
      for (int i = 0; i <= size && i < kMaxOffset; ++i) coder.Bypass(1, i < size ? 1 : 0);
    }
    if (leads) coder.Bypass(2, own[p].direction);
  }
}

}  // namespace dctsim::hevc

#endif  // DCTSIM_SRC_CODEC_HEVC_STANDARD_OFFSET_SYNTAX_H_
