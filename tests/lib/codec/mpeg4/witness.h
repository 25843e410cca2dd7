// Codes a clip, and writes the simulator's decisions as a real Simple-profile stream.

#ifndef DCTSIM_TESTS_LIB_CODEC_MPEG4_WITNESS_H_
#define DCTSIM_TESTS_LIB_CODEC_MPEG4_WITNESS_H_

#include "lib/codec/testimony.h"

namespace dctsim::test {

Testimony TestifyMpeg4(Clip clip, const SettingsByFrame& settings);

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_LIB_CODEC_MPEG4_WITNESS_H_
