// Lossy WebP: each picture is a VP8 key frame.

#ifndef DCTSIM_SRC_CODEC_WEBP_CODEC_H_
#define DCTSIM_SRC_CODEC_WEBP_CODEC_H_

#include "codec/codec.h"
#include "codec/webp/standard/macroblock.h"

namespace dctsim::webp {

extern const CodecEntry kCodec;

std::unique_ptr<Codec> MakeWitnessedCodec(Target target, Witness& witness);

}  // namespace dctsim::webp

#endif  // DCTSIM_SRC_CODEC_WEBP_CODEC_H_
