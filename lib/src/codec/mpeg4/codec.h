// MPEG-4 part 2 video: I- and P-pictures of the Simple profile.

#ifndef DCTSIM_SRC_CODEC_MPEG4_CODEC_H_
#define DCTSIM_SRC_CODEC_MPEG4_CODEC_H_

#include "codec/codec.h"
#include "codec/mpeg4/standard/syntax.h"

namespace dctsim::mpeg4 {

extern const CodecEntry kCodec;

std::unique_ptr<Codec> MakeWitnessedCodec(Target target, Witness& witness);

}  // namespace dctsim::mpeg4

#endif  // DCTSIM_SRC_CODEC_MPEG4_CODEC_H_
