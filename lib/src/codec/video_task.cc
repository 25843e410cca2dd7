#include "codec/video_task.h"

#include <mutex>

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

// Hands back a row of macroblocks that the filter is done with.
void Deliver(const VideoTask& task, int row, Totals& totals) {
  if (task.settings.gop_size > 1) DrawBorder(task.reconstruction, row);
  const WindowCopier copier = ChooseWindowCopier(task.target);
  for (int p = 0; p < kMaxPlanes; ++p) {
    const PicturePlane& plane = task.picture.planes[p];
    if (!plane.coded) continue;
    const int height = plane.macroblock().height;
    const PlaneView& stored = task.reconstruction[p];
    const Window window = {{plane.grid.x, plane.grid.y + row * height, plane.grid.width, height},
                           At(stored, 0, row * height),
                           stored.stride};
    if (task.measuring) {
      totals.planes[p].squared_error += ErrorOf(task.target, window, plane.view);
    }
    totals.planes[p].levels += static_cast<std::uint64_t>(plane.grid.width) * height;
    copier.write(window, plane.view);
  }
}

}  // namespace

Totals VideoTask::CodeRows(int height, const std::function<void(Rows stripe, Totals& totals)>& code,
                           const std::function<void(int row)>& filter) const {
  const int rows = DivideUp(picture.macroblocks.height, height);
  Totals totals;
  std::mutex mutex;
  wavefront.Begin(rows, threads.Help(picture, Effort::kHeavy));
  threads.Run(picture, Effort::kHeavy, rows, [&](int /*task*/) {
    if (!wavefront.Join()) return;
    Totals own;
    while (const std::optional<Rows> taken = wavefront.TakeStripe()) {
      const Rows stripe = *taken;
      code(stripe, own);
      wavefront.AwaitRowAbove(stripe, Wavefront::kFinished);
      for (int row = stripe.begin; row < stripe.end; ++row) filter(row);
      wavefront.Reach(stripe, Wavefront::kFinished);

      // The filter of the next stripe will still change this one's last macroblocks.
      const int end = stripe.end == rows ? picture.macroblocks.height : height * stripe.end - 1;
      for (int row = std::max(height * stripe.begin - 1, 0); row < end; ++row)
        Deliver(*this, row, own);
    }
    const std::scoped_lock lock(mutex);
    totals += own;
  });
  for (int p = 0; p < kMaxPlanes; ++p) {
    if (!picture.planes[p].coded) totals.planes[p].nonzero_levels = 0;
  }
  return totals;
}

}  // namespace dctsim
