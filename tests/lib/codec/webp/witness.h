// Codes an image, and writes the simulator's decisions as a real .webp file.

#ifndef DCTSIM_TESTS_LIB_CODEC_WEBP_WITNESS_H_
#define DCTSIM_TESTS_LIB_CODEC_WEBP_WITNESS_H_

#include <optional>

#include "lib/codec/testimony.h"

namespace dctsim::test {

// The file has the size of `image`, and the size of its grid if that is shifted. With a seed, the
// decisions are random ones, and not the encoder's.
Testimony TestifyWebp(const Image& image, const Settings& settings, bool rgb,
                      std::optional<unsigned> seed = {});

// By libwebp.
Image DecodeWebp(const std::string& file, bool rgb);

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_LIB_CODEC_WEBP_WITNESS_H_
