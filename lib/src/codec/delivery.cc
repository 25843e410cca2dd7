#include "codec/delivery.h"

#include "frame/window.h"
#include "measure/squared_error.h"

namespace dctsim {
namespace {

// Between the inside of a window and the plane that it is about to replace.
std::uint64_t ErrorOf(Target target, const Window& window, const PlaneView& plane) {
  constexpr int kPiece = 2048;
  std::array<std::uint8_t, std::size_t{kPiece} * kMacroblockSize> staging;
  const WindowCopier copier = ChooseWindowCopier(target);
  const SquaredError measure = ChooseSquaredError(target);
  const Rect inside = Clip(window.area, plane);
  std::uint64_t error = 0;
  for (int x = inside.x; x < inside.x + inside.width && inside.height > 0; x += kPiece) {
    const int width = std::min(kPiece, inside.x + inside.width - x);
    const Window source = copier.Open(plane, {x, inside.y, width, inside.height}, staging.data());
    const std::uint8_t* const coded =
        window.data + (inside.y - window.area.y) * window.stride + (x - window.area.x);
    for (int y = 0; y < inside.height; ++y) {
      error += measure(source.data + y * source.stride, coded + y * window.stride, width);
    }
  }
  return error;
}

}  // namespace

void DeliverRow(Target target, const PlaneViews& coded, const Picture& picture, int row,
                bool measuring, std::array<Tally, kMaxPlanes>& tallies) {
  for (int p = 0; p < kMaxPlanes; ++p) {
    const PicturePlane& plane = picture.planes[p];
    if (!plane.coded) continue;
    const int height = plane.macroblock().height;
    const int top = row * height;
    const Window window = {{plane.grid.x, plane.grid.y + top, plane.grid.width, height},
                           At(coded[p], 0, top),
                           coded[p].stride};
    if (measuring) tallies[p].squared_error += ErrorOf(target, window, plane.view);
    tallies[p].levels += static_cast<std::uint64_t>(plane.grid.width) * height;
    ChooseWindowCopier(target).write(window, plane.view);
  }
}

}  // namespace dctsim
