// What each of x265's presets does, and so what dctsim does in its place.

#ifndef DCTSIM_SRC_CODEC_HEVC_ENCODER_PRESETS_H_
#define DCTSIM_SRC_CODEC_HEVC_ENCODER_PRESETS_H_

#include "codec/hevc/encoder/site.h"
#include "dctsim/settings.h"
#include "planning/habits.h"

namespace dctsim::hevc {

struct Manner {
  Habits habits;
  Care care;
  // Whether x265 uses sample adaptive offsets. Our P-pictures always do: interpolating picture
  // after picture would grow a grain without them, which its B-pictures do not have.
  bool offsets = true;
};

Manner MannerOf(const Settings& settings);

}  // namespace dctsim::hevc

#endif  // DCTSIM_SRC_CODEC_HEVC_ENCODER_PRESETS_H_
