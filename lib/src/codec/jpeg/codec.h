// The intra modes: JPEG, and the uniform and threshold modes that vary its quantizer.

#ifndef DCTSIM_SRC_CODEC_JPEG_CODEC_H_
#define DCTSIM_SRC_CODEC_JPEG_CODEC_H_

#include "codec/codec.h"

namespace dctsim::jpeg {

extern const CodecEntry kCodec;

}  // namespace dctsim::jpeg

#endif  // DCTSIM_SRC_CODEC_JPEG_CODEC_H_
