// The samples around a macroblock that it is predicted from (section 12.2).

#ifndef DCTSIM_SRC_CODEC_WEBP_STANDARD_BORDER_H_
#define DCTSIM_SRC_CODEC_WEBP_STANDARD_BORDER_H_

#include <cstring>

#include "codec/webp/standard/macroblock.h"

namespace dctsim::webp {

struct Border {
  // The planes cover whole macroblocks, with a step of 1.
  Border(const PlaneViews& planes, Point index) : has_top(index.y > 0), has_left(index.x > 0) {
    Gather<16>(planes[0], index, 0);
    Gather<8>(planes[1], index, 1);
    Gather<8>(planes[2], index, 2);
    top_right.fill(top[0][15]);
    if (has_top && 16 * (index.x + 1) < planes[0].width) {
      std::memcpy(top_right.data(),
                  At(planes[0], std::ptrdiff_t{16} * (index.x + 1), 16 * index.y - 1), 4);
    }
  }

  bool has_top;
  bool has_left;
  // The luma, and then U and V.
  alignas(16) std::array<std::array<std::uint8_t, 16>, 2> top;
  alignas(16) std::array<std::array<std::uint8_t, 16>, 2> left;
  std::array<std::uint8_t, kMaxPlanes> corner;
  std::array<std::uint8_t, 4> top_right;

 private:
  template <int N>
  void Gather(const PlaneView& plane, Point index, int p) {
    const std::uint8_t* const first =
        At(plane, std::ptrdiff_t{N} * index.x, std::ptrdiff_t{N} * index.y);
    std::uint8_t* const above = &top[p > 0 ? 1 : 0][p == 2 ? 8 : 0];
    std::uint8_t* const beside = &left[p > 0 ? 1 : 0][p == 2 ? 8 : 0];
    has_top ? std::memcpy(above, first - plane.stride, N) : std::memset(above, 127, N);
    std::memset(beside, 129, N);
    for (int y = 0; y < N && has_left; ++y) beside[y] = first[y * plane.stride - 1];
    corner[p] = !has_top ? 127 : has_left ? first[-plane.stride - 1] : 129;
  }
};

}  // namespace dctsim::webp

#endif  // DCTSIM_SRC_CODEC_WEBP_STANDARD_BORDER_H_
