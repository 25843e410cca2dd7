// Finds macroblocks whose source has stopped changing, so that they can be skipped.
//
// Coding the same source again and again mostly converges, but rounding can keep a block flickering
// for ever at a fine qscale. So a still macroblock is refined twice, and then left alone. The
// source is not kept: a cheap signature is compared every time, and a hash only where that repeats.

#ifndef DCTSIM_SRC_CODEC_MPEG2_STILLNESS_H_
#define DCTSIM_SRC_CODEC_MPEG2_STILLNESS_H_

#include "codec/mpeg2/motion_field.h"
#include "frame/picture.h"
#include "frame/window.h"

namespace dctsim::mpeg2 {

// A hash of every sample of a macroblock, in all planes. Never zero.
std::uint64_t HashMacroblock(const Picture& picture, Point index, WindowCopier copier);

// `now` comes with its signature, and gets a hash if that is the same as `before`'s.
inline bool StandsStill(const Picture& picture, Point index, const WindowCopier& copier,
                        const Macroblock& before, Macroblock& now) {
  if (now.signature != before.signature) return false;
  now.hash = HashMacroblock(picture, index, copier);
  return now.hash == before.hash;
}

}  // namespace dctsim::mpeg2

#endif  // DCTSIM_SRC_CODEC_MPEG2_STILLNESS_H_
