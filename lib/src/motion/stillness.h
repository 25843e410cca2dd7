// Finds macroblocks whose source has stopped changing, so that they can be skipped.
//
// Coding the same source again and again mostly converges, but rounding can keep a block flickering
// for ever at a fine qscale. So a still macroblock is refined twice, and then left alone. The
// source is not kept: a cheap signature is compared every time, and a hash only where that repeats.

#ifndef DCTSIM_SRC_MOTION_STILLNESS_H_
#define DCTSIM_SRC_MOTION_STILLNESS_H_

#include "frame/picture.h"
#include "frame/window.h"

namespace dctsim {

// A hash of every sample of a macroblock, in all planes. Never zero.
std::uint64_t HashMacroblock(const Picture& picture, Point index, WindowCopier copier);

}  // namespace dctsim

#endif  // DCTSIM_SRC_MOTION_STILLNESS_H_
