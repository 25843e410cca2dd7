// What libjpeg does to RGB outside the DCT, written plainly. A test holds it to libjpeg itself.

#ifndef DCTSIM_TESTS_SUPPORT_PLAIN_COLOUR_H_
#define DCTSIM_TESTS_SUPPORT_PLAIN_COLOUR_H_

#include "support/image.h"

namespace dctsim::test {

// The last column first repeats to a multiple of 16, so the result is that wide.
Image PlainToYcc(const Image& rgb, ChromaFormat chroma);

// Of the leftmost `width` columns.
Image PlainToRgb(const Image& ycc, int width);

// One plane to half its size in some directions, and back.
Plane PlainDownsample(const Plane& plane, bool across, bool down);
Plane PlainUpsample(const Plane& plane, int width, int height, bool across, bool down);

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_SUPPORT_PLAIN_COLOUR_H_
