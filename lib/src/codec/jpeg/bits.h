// What a baseline scan costs. Modes without a standard of their own use these codes too.

#ifndef DCTSIM_SRC_CODEC_JPEG_BITS_H_
#define DCTSIM_SRC_CODEC_JPEG_BITS_H_

#include <cstdint>

#include "frame/picture.h"
#include "measure/code_lengths.h"

namespace dctsim::jpeg {

extern const CodeLengths kLumaCodes;
extern const CodeLengths kChromaCodes;

// Chroma has one.
constexpr Size LumaBlocksInMcu(ChromaFormat chroma) {
  const Subsampling subsampling = SubsamplingOf(chroma, 1);
  return {subsampling.x, subsampling.y};
}

// The blocks with which an encoder fills out the last MCUs.
std::uint64_t FillerBits(const Picture& picture);

}  // namespace dctsim::jpeg

#endif  // DCTSIM_SRC_CODEC_JPEG_BITS_H_
