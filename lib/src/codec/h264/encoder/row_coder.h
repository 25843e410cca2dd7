// Codes the macroblocks of a stripe of rows, up to the deblocking filter.

#ifndef DCTSIM_SRC_CODEC_H264_ENCODER_ROW_CODER_H_
#define DCTSIM_SRC_CODEC_H264_ENCODER_ROW_CODER_H_

#include "codec/h264/encoder/picture_coder.h"

namespace dctsim::h264 {

using RowCoder = void (*)(const PictureCoder& coder, Rows stripe, Totals& totals);

RowCoder ChooseRowCoder(Target target);

}  // namespace dctsim::h264

#endif  // DCTSIM_SRC_CODEC_H264_ENCODER_ROW_CODER_H_
