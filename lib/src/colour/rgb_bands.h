// Converts, codes and converts back one band after another, while its rows are in the cache. The
// memory that this takes depends on the picture's width alone.

#ifndef DCTSIM_SRC_COLOUR_RGB_BANDS_H_
#define DCTSIM_SRC_COLOUR_RGB_BANDS_H_

#include <functional>

#include "colour/rgb_picture.h"

namespace dctsim {

// Codes one band of a picture that has samples in that band alone.
using BandWork = std::function<void(const Picture& picture, int band)>;

// `outline` is laid on RgbPicture::Outline.
void CodeRgbBands(RgbPicture& rgb, const Picture& outline, const Threads& threads, Effort effort,
                  const BandWork& work);

}  // namespace dctsim

#endif  // DCTSIM_SRC_COLOUR_RGB_BANDS_H_
