// H.264 video: I- and P-pictures of the High profile, in 4:2:0.

#ifndef DCTSIM_SRC_CODEC_H264_CODEC_H_
#define DCTSIM_SRC_CODEC_H264_CODEC_H_

#include "codec/codec.h"
#include "codec/h264/standard/macroblock.h"

namespace dctsim::h264 {

extern const CodecEntry kCodec;

std::unique_ptr<Codec> MakeWitnessedCodec(Target target, Witness& witness);

}  // namespace dctsim::h264

#endif  // DCTSIM_SRC_CODEC_H264_CODEC_H_
