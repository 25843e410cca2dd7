// Chooses the offsets that bring a run of deblocked samples nearest to its source.

#ifndef DCTSIM_SRC_CODEC_HEVC_ENCODER_OFFSET_CHOICE_H_
#define DCTSIM_SRC_CODEC_HEVC_ENCODER_OFFSET_CHOICE_H_

#include "codec/hevc/encoder/picture_coder.h"

namespace dctsim::hevc {

// `run` is as in AreaOfRun. The picture must still hold its source.
RunOffsets ChooseOffsets(const PictureCoder& coder, Point run);

}  // namespace dctsim::hevc

#endif  // DCTSIM_SRC_CODEC_HEVC_ENCODER_OFFSET_CHOICE_H_
