// Codes a clip, and writes the simulator's decisions as a real High-profile stream.

#ifndef DCTSIM_TESTS_LIB_CODEC_H264_WITNESS_H_
#define DCTSIM_TESTS_LIB_CODEC_H264_WITNESS_H_

#include "lib/codec/testimony.h"

namespace dctsim::test {

Testimony Testify(Clip clip, const SettingsByFrame& settings);
Testimony Testify(Clip clip, const Settings& settings);

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_LIB_CODEC_H264_WITNESS_H_
