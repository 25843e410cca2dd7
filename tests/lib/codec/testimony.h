// What a witness says of a clip: the simulator's output, and its decisions as a real stream.

#ifndef DCTSIM_TESTS_LIB_CODEC_TESTIMONY_H_
#define DCTSIM_TESTS_LIB_CODEC_TESTIMONY_H_

#include <functional>
#include <set>
#include <string>
#include <vector>

#include "stream.h"
#include "support/image.h"

namespace dctsim::test {

// The names of the tools and cases that a stream has used.
using Coverage = std::set<std::string>;
using SettingsByFrame = std::function<Settings(int frame)>;

struct Testimony {
  Clip output;
  std::vector<Report> reports = {};
  std::vector<std::string> pictures = {};  // Annex B access units, in the order of coding.
  std::vector<std::uint64_t> slice_data_bits = {};
  Coverage met = {};

  // Codes the output in place, at 25 frames a second. It always measures.
  void Take(const StreamCoder::CodecMaker& make_codec, const SettingsByFrame& settings);
};

// By libavcodec, with errors fatal. The frames may cover whole macroblocks.
Clip Decode(Mode mode, const std::vector<std::string>& pictures);

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_LIB_CODEC_TESTIMONY_H_
