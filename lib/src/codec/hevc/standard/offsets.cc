#include "codec/hevc/standard/offsets.h"

#include <cstring>

namespace dctsim::hevc {
namespace {

// A run with its offsets, held back while the next run still needs it without them.
struct HeldRun {
  Rect area;
  int direction = kNoDirection;
  alignas(32) std::array<std::uint8_t, std::size_t{kRunWidth} * kTreeSize> samples;

  // A sample stays as it is if a neighbour that it is compared with lies outside the picture.
  void Release(const PlaneView& plane) const {
    if (direction == kNoDirection) return;
    const Point reach = {std::abs(kDirections[direction].x), kDirections[direction].y};
    const int left = std::max(area.x, reach.x);
    const int right = std::min(area.x + area.width, plane.width - reach.x);
    const int bottom = std::min(area.y + area.height, plane.height - reach.y);
    for (int y = std::max(area.y, reach.y); y < bottom; ++y) {
      std::memcpy(At(plane, left, y), &samples[(y - area.y) * kRunWidth + left - area.x],
                  right - left);
    }
  }
};

}  // namespace

Rect AreaOfRun(const Canvas& canvas, Point run, int plane) {
  const int shift = plane == 0 ? 0 : 1;
  const Size size = {kRunWidth >> shift, kTreeSize >> shift};
  return Clip({run.x * size.width, run.y * size.height, size.width, size.height},
              canvas.reconstruction[plane]);
}

void AddOffsets(const Canvas& canvas, int row, std::span<const RunOffsets> runs) {
  for (int p = 0; p < kMaxPlanes; ++p) {
    const PlaneView& plane = canvas.reconstruction[p];
    const Rect first = AreaOfRun(canvas, {0, row}, p);
    std::memcpy(canvas.DeblockedLine(row, p), At(plane, 0, first.y + first.height - 1),
                plane.width);
    std::array<HeldRun, 2> held;
    for (int i = 0; i < std::ssize(runs); ++i) {
      HeldRun& run = held[i % 2];
      run.area = AreaOfRun(canvas, {i, row}, p);
      run.direction = runs[i][p].changes() ? runs[i][p].direction : kNoDirection;
      if (run.direction != kNoDirection) {
        canvas.routines.add_offsets(plane, canvas.DeblockedLine(row - 1, p), runs[i][p],
                                    {run.area, run.samples.data(), kRunWidth});
      }
      held[1 - i % 2].Release(plane);
    }
    held[1 - runs.size() % 2].Release(plane);
  }
}

}  // namespace dctsim::hevc
