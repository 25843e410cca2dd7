// Codes a clip, and writes the simulator's decisions as a real Main-profile stream.

#ifndef DCTSIM_TESTS_LIB_CODEC_HEVC_WITNESS_H_
#define DCTSIM_TESTS_LIB_CODEC_HEVC_WITNESS_H_

#include <optional>

#include "lib/codec/testimony.h"

namespace dctsim::test {

// With a seed, the decisions are random ones, and not the encoder's.
Testimony TestifyHevc(Clip clip, const SettingsByFrame& settings,
                      std::optional<unsigned> seed = {});

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_LIB_CODEC_HEVC_WITNESS_H_
