// In a screenshot, about half of the macroblocks are like the one before, in like surroundings. So
// the thorough coder keeps its last choices, for as long as the prices hold.

#ifndef DCTSIM_SRC_CODEC_WEBP_ENCODER_PRECEDENT_H_
#define DCTSIM_SRC_CODEC_WEBP_ENCODER_PRECEDENT_H_

#include <cstring>
#include <utility>

#include "codec/webp/encoder/prices.h"
#include "codec/webp/encoder/site.h"
#include "codec/webp/standard/border.h"

namespace dctsim::webp {

// All that the choice for a macroblock's luma depends on, or that for its chroma.
template <bool kChroma>
class Case {
 public:
  void Forget() { quantizer_ = nullptr; }

  // Takes on the new case, and returns whether it is the same.
  [[gnu::always_inline]] bool Repeats(const Quantizer& quantizer, const Samples& source,
                                      const Border& border, const Side& above, const Side& left) {
    bool same = std::exchange(quantizer_, &quantizer) == &quantizer;
    std::uint8_t* kept = bytes_.data();
    const auto take = [&](const auto& first, std::size_t size) __attribute__((always_inline)) {
      same = same && std::memcmp(kept, &first, size) == 0;
      std::memcpy(kept, &first, size);
      kept += size;
    };
    take(source[kChroma ? kChromaRow * kStride : 0], kSamples);
    take(border.top[kChroma], 16);
    take(border.left[kChroma], 16);
    take(border.corner[kChroma], kChroma ? 2 : 1);
    take(border.has_top, 1);
    take(border.has_left, 1);
    if (!kChroma) take(border.top_right, 4);
    for (const Side* side : {&above, &left}) {
      take(side->seam.coded[kChroma ? 4 : 0], 4);
      if (!kChroma) take(side->seam.coded[8], 1);
      kChroma ? take(side->remainders, 4) : take(side->seam.modes, 4);
    }
    return same;
  }

 private:
  static constexpr std::size_t kSamples = kChroma ? 128 : 256;

  alignas(32) std::array<std::uint8_t, kSamples + 64> bytes_;
  const Quantizer* quantizer_ = nullptr;
};

struct Precedent {
  void Forget() {
    luma.Forget();
    chroma.Forget();
  }

  Case<false> luma;
  Case<true> chroma;
  // What was made of them.
  Samples output;
  Levels levels;
  Spellings spellings;
  Macroblock macroblock;
  std::array<Remainders, 2> remainders;  // To hand on below, and to the right.
  bool luma_coded;
  bool chroma_coded;
};

}  // namespace dctsim::webp

#endif  // DCTSIM_SRC_CODEC_WEBP_ENCODER_PRECEDENT_H_
