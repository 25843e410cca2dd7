// Codes one picture, a row of tree units at a time.

#ifndef DCTSIM_SRC_CODEC_HEVC_ENCODER_PICTURE_CODER_H_
#define DCTSIM_SRC_CODEC_HEVC_ENCODER_PICTURE_CODER_H_

#include "codec/hevc/encoder/presets.h"
#include "codec/hevc/standard/tree_syntax.h"
#include "codec/video_task.h"

namespace dctsim::hevc {

struct PictureCoder : VideoTask {
  Manner manner;
  Canvas canvas;  // Its cells come with the vectors of the picture before.
  RowSyntax* rows;
  std::span<RunOffsets> runs;  // Room for those of a row.
  Witness* witness;            // May be null.

  Totals Code() const;
};

}  // namespace dctsim::hevc

#endif  // DCTSIM_SRC_CODEC_HEVC_ENCODER_PICTURE_CODER_H_
