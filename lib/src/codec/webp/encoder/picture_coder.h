// Codes a picture in place, in three passes: the segments depend on all of the source, and the
// filter's levels on all of the levels.

#ifndef DCTSIM_SRC_CODEC_WEBP_ENCODER_PICTURE_CODER_H_
#define DCTSIM_SRC_CODEC_WEBP_ENCODER_PICTURE_CODER_H_

#include "codec/codec.h"
#include "codec/webp/encoder/coders.h"
#include "frame/wavefront.h"

namespace dctsim::webp {

// What a picture of up to so many macroblocks needs.
struct Room {
  explicit Room(Size macroblocks)
      : marks(static_cast<std::size_t>(macroblocks.width) * macroblocks.height),
        above(macroblocks.width),
        wavefront(macroblocks.height) {}

  std::vector<Mark> marks;
  std::vector<Side> above;
  Wavefront wavefront;
  Prices prices;
  Precedent precedent;
};

struct PictureCoder {
  Target target;
  const PictureJob& job;
  const Settings& settings;
  PlaneViews planes;  // Of whole macroblocks, with a step of 1.
  Room& room;
  Witness* witness;  // May be null.

  // Returns the bits and the levels, if the job measures.
  std::array<Tally, kMaxPlanes> Code() const;
};

}  // namespace dctsim::webp

#endif  // DCTSIM_SRC_CODEC_WEBP_ENCODER_PICTURE_CODER_H_
