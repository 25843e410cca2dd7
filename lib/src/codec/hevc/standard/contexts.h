// CABAC's models of how likely each bin is (9.3.2.2), and how they learn (9.3.4.3.2).

#ifndef DCTSIM_SRC_CODEC_HEVC_STANDARD_CONTEXTS_H_
#define DCTSIM_SRC_CODEC_HEVC_STANDARD_CONTEXTS_H_

#include <algorithm>

#include "codec/hevc/standard/unit.h"

namespace dctsim::hevc {

struct Context {
  std::uint8_t state = 0;  // From 0, for even odds, to 62.
  bool likely = false;

  void Learn(bool bin) {
    // Table 9-47.
    static constexpr std::array<std::uint8_t, 63> kAfterSurprise = {
        0,  0,  1,  2,  2,  4,  4,  5,  6,  7,  8,  9,  9,  11, 11, 12, 13, 13, 15, 15, 16,
        16, 18, 18, 19, 19, 21, 21, 22, 22, 23, 24, 24, 25, 26, 26, 27, 27, 28, 29, 29, 30,
        30, 30, 31, 32, 32, 33, 33, 33, 34, 34, 35, 35, 35, 36, 36, 36, 37, 37, 37, 38, 38};
    const bool expected = bin == likely;
    likely ^= !expected && state == 0;
    state = expected ? std::min(state + 1, 62) : kAfterSurprise[state];
  }
};

// Only those that dctsim's tools need.
struct Contexts {
  Contexts() = default;
  Contexts(FrameType type, int qp);

  template <std::size_t kCount>
  using Set = std::array<Context, kCount>;

  Context offset_merge;
  Context offset_type;
  Set<3> split;
  Set<3> skip;
  Context intra;
  Context whole;
  Context probable_mode;
  Context chroma_mode;
  Context merge;
  Context merge_index;
  Set<2> vector_above;  // 0, and 1.
  Context predictor;
  Context any_coded;
  Set<2> luma_coded;
  Context chroma_coded;
  Set<2> qp_change;
  std::array<Set<18>, 2> last_place;  // Across, and down.
  Set<4> group_coded;
  Set<42> significant;
  Set<24> above_one;
  Set<6> above_two;
};

}  // namespace dctsim::hevc

#endif  // DCTSIM_SRC_CODEC_HEVC_STANDARD_CONTEXTS_H_
