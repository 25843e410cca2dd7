// JPEG, PNG, TIFF and WebP files go through the libraries that Pillow uses. FFmpeg's own decoders
// give other pixels, and lack some kinds of these files.

#ifndef DCTSIM_TOOLS_INPUT_STILLS_H_
#define DCTSIM_TOOLS_INPUT_STILLS_H_

#include "libav.h"

namespace dctsim::tool {

// Upright, in a plain format. Null if it is left to FFmpeg. Throws if the file is not whole.
FramePtr DecodeStill(AVCodecID codec, const AVPacket& file, Warnings& warnings);

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_INPUT_STILLS_H_
