// HEVC video: I- and P-pictures of the Main profile.

#ifndef DCTSIM_SRC_CODEC_HEVC_CODEC_H_
#define DCTSIM_SRC_CODEC_HEVC_CODEC_H_

#include "codec/codec.h"
#include "codec/hevc/standard/tree.h"

namespace dctsim::hevc {

extern const CodecEntry kCodec;

std::unique_ptr<Codec> MakeWitnessedCodec(Target target, Witness& witness);

}  // namespace dctsim::hevc

#endif  // DCTSIM_SRC_CODEC_HEVC_CODEC_H_
