// Codes a clip, and writes the simulator's decisions as a real High-profile stream.

#ifndef DCTSIM_TESTS_LIB_CODEC_H264_WITNESS_H_
#define DCTSIM_TESTS_LIB_CODEC_H264_WITNESS_H_

#include <functional>
#include <string>
#include <vector>

#include "dctsim/report.h"
#include "dctsim/settings.h"
#include "lib/codec/h264/slice_writer.h"
#include "support/image.h"

namespace dctsim::test {

struct Testimony {
  Clip output;
  std::vector<Report> reports = {};
  std::vector<std::string> pictures = {};  // Annex B access units, in the order of coding.
  std::vector<std::uint64_t> slice_data_bits = {};
  Coverage met = {};
};

// At 25 frames a second. It always measures.
Testimony Testify(Clip clip, const std::function<Settings(int frame)>& settings);
Testimony Testify(Clip clip, const Settings& settings);

// By libavcodec, with errors fatal. The frames cover whole macroblocks.
Clip DecodeH264(const std::vector<std::string>& pictures);

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_LIB_CODEC_H264_WITNESS_H_
