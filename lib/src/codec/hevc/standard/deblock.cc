#include "codec/hevc/standard/deblock.h"

#include <algorithm>

namespace dctsim::hevc {
namespace {

// Table 8-12.
constexpr int BetaOf(int qp) { return qp < 16 ? 0 : qp < 29 ? qp - 10 : 2 * qp - 38; }
constexpr std::array<std::uint8_t, 54> kTc = {
    0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1,  1,  1,  1,  1,  1,  1,  1,  1,
    2, 2, 2, 2, 3, 3, 3, 3, 4, 4, 4, 5, 5, 6, 6, 7, 8, 9, 10, 11, 13, 14, 16, 18, 20, 22, 24};

// 8.7.2.5.5, on the four samples beside a cell.
void FilterChroma(std::uint8_t* q, std::ptrdiff_t across, std::ptrdiff_t along, int tc) {
  for (int i = 0; i < kCellSize / 2; ++i, q += along) {
    const int delta =
        std::clamp((4 * (q[0] - q[-across]) + q[-2 * across] - q[across] + 4) >> 3, -tc, tc);
    q[-across] = std::clamp(q[-across] + delta, 0, 255);
    q[0] = std::clamp(q[0] - delta, 0, 255);
  }
}

template <bool kVerticalEdges>
void FilterEdges(const Canvas& canvas, Rows lines) {
  const StoredPicture& picture = canvas.reconstruction;
  const int width = canvas.header.size.width;
  for (int y = std::max(lines.begin, kVerticalEdges ? 0 : kCellSize); y < lines.end;
       y += kCellSize) {
    const Cell* const cells = &canvas.CellAt({0, y});
    for (int x = kVerticalEdges ? cells->size : 0; x < width;) {
      const Cell& q = cells[x / kCellSize];
      if (!kVerticalEdges && (y & (q.size - 1)) != 0) {
        x += q.size;
        continue;
      }
      const Cell& p = (&q)[kVerticalEdges ? -1 : -width / kCellSize];
      const int strength = BoundaryStrength(p, q);
      const int qp = (p.qp + q.qp + 1) >> 1;
      if (const int tc = strength > 0 ? kTc[qp + 2 * (strength - 1)] : 0; tc > 0) {
        (kVerticalEdges ? canvas.routines.filter_vertical_edge
                        : canvas.routines.filter_horizontal_edge)(
            {At(picture[0], x, y), picture[0].stride, BetaOf(qp), tc});
      }
      for (int plane = 1; plane < kMaxPlanes && strength == 2 && (kVerticalEdges ? x : y) % 16 == 0;
           ++plane) {
        const std::ptrdiff_t stride = picture[plane].stride;
        FilterChroma(At(picture[plane], x / 2, y / 2), kVerticalEdges ? 1 : stride,
                     kVerticalEdges ? stride : 1, kTc[ChromaQp(qp) + 2]);
      }
      x += kVerticalEdges ? q.size : kCellSize;
    }
  }
}

}  // namespace

void Deblock(const Canvas& canvas, int row) {
  const Rows lines = {row * kTreeSize, std::min((row + 1) * kTreeSize, canvas.header.size.height)};
  FilterEdges<true>(canvas, lines);
  FilterEdges<false>(canvas, lines);
}

}  // namespace dctsim::hevc
