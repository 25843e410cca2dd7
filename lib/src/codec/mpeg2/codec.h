// MPEG-2 video: I- and P-pictures.

#ifndef DCTSIM_SRC_CODEC_MPEG2_CODEC_H_
#define DCTSIM_SRC_CODEC_MPEG2_CODEC_H_

#include "codec/codec.h"

namespace dctsim::mpeg2 {

extern const CodecEntry kCodec;

}  // namespace dctsim::mpeg2

#endif  // DCTSIM_SRC_CODEC_MPEG2_CODEC_H_
