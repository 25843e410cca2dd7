// Real material from Debian packages. Failures throw.

#ifndef DCTSIM_TESTS_SUPPORT_MEDIA_H_
#define DCTSIM_TESTS_SUPPORT_MEDIA_H_

#include <string>

#include "support/image.h"

namespace dctsim::test {

// The middle of a 2268x1512 photo in 4:2:0. Larger sizes repeat it.
Image Photo(int width, int height);

// The start of a hand-held 1280x720 clip at 20 frames a second, after an FFmpeg filter chain that
// leaves it at the given size.
Clip RealClip(int frames, int width = 1280, int height = 720, const std::string& filters = "null");

// The same two in RGB. The photo is at most its own size; the clip is scaled.
Image RgbPhoto(int width, int height);
Clip RealRgbClip(int frames, int width, int height);

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_SUPPORT_MEDIA_H_
