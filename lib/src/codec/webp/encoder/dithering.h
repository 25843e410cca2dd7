// libwebp hands what the rounding of a chroma DC leaves on to the blocks beside and below, against
// banding.

#ifndef DCTSIM_SRC_CODEC_WEBP_ENCODER_DITHERING_H_
#define DCTSIM_SRC_CODEC_WEBP_ENCODER_DITHERING_H_

#include <cstdlib>

#include "codec/webp/encoder/criteria.h"

namespace dctsim::webp {

// Half of what is left along one side of a macroblock, for U and V.
using Remainders = std::array<std::array<std::int8_t, 2>, 2>;

class Dithering {
 public:
  // If it is not `on`, the remainders stay zero.
  constexpr Dithering(int step, bool on) : step_(step), inverse_(InverseOf(step)), on_(on) {}

  // Quantizes the DCs, which come in two rows of U beside V, into the levels.
  [[gnu::always_inline]] void Quantize(const std::array<int, 8>& dcs, Remainders& above,
                                       Remainders& left, Levels& levels) const {
    for (const int p : {0, 1}) {
      for (int i = 0; i < 4; ++i) {
        const Point at = {2 * p + i % 2, i / 2};
        const int dc = dcs[4 * at.y + at.x] + ((7 * above[p][i % 2] + 8 * left[p][at.y]) >> 3);
        const int size = (std::abs(dc) * inverse_ + (kChromaRounding.dc << 9)) >> 17;
        const int level = dc < 0 ? -size : size;
        levels.blocks[4 * ((4 + at.y) * kStride + at.x)] = static_cast<std::int16_t>(level);
        above[p][i % 2] = left[p][at.y] =
            static_cast<std::int8_t>(on_ ? (dc - level * step_) >> 1 : 0);
      }
      left[p][1] = static_cast<std::int8_t>(3 * left[p][1] >> 2);
      above[p][1] = static_cast<std::int8_t>(above[p][1] - left[p][1]);
    }
  }

 private:
  int step_;
  int inverse_;
  bool on_;
};

}  // namespace dctsim::webp

#endif  // DCTSIM_SRC_CODEC_WEBP_ENCODER_DITHERING_H_
