#include "codec/h264/encoder/picture_coder.h"

#include <mutex>
#include <span>

#include "codec/h264/encoder/row_coder.h"
#include "codec/h264/standard/deblock.h"
#include "frame/window.h"
#include "measure/squared_error.h"

namespace dctsim::h264 {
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
void Deliver(const PictureCoder& coder, int row, Totals& totals) {
  if (coder.is_reference) DrawBorder(coder.reconstruction, row);
  const WindowCopier copier = ChooseWindowCopier(coder.target);
  for (int p = 0; p < kMaxPlanes; ++p) {
    const PicturePlane& plane = coder.picture.planes[p];
    if (!plane.coded) continue;
    const int height = plane.macroblock().height;
    const PlaneView& stored = coder.reconstruction[p];
    const Window window = {{plane.grid.x, plane.grid.y + row * height, plane.grid.width, height},
                           At(stored, 0, row * height),
                           stored.stride};
    if (coder.measuring) {
      totals.planes[p].squared_error += ErrorOf(coder.target, window, plane.view);
    }
    totals.planes[p].levels += static_cast<std::uint64_t>(plane.grid.width) * height;
    copier.write(window, plane.view);
  }
}

}  // namespace

Totals PictureCoder::Code(const Threads& threads, Wavefront& wavefront) const {
  const PictureHeader& header = plan.header;
  const Size count = header.macroblocks;
  if (witness != nullptr) witness->BeginPicture(header);
  const RowCoder code_rows = ChooseRowCoder(target);
  const Deblocker deblock = ChooseDeblocker(target);
  SliceState slice(header.qp);
  Totals totals;
  std::mutex mutex;
  wavefront.Begin(count.height, threads.Help(picture, Effort::kHeavy));
  threads.Run(picture, Effort::kHeavy, count.height, [&](int /*task*/) {
    if (!wavefront.Join()) return;
    Totals own;
    while (const std::optional<Rows> taken = wavefront.TakeStripe()) {
      const Rows stripe = *taken;
      code_rows(*this, stripe, wavefront, own);

      // This part takes the rows strictly in turn.
      wavefront.AwaitRowAbove(stripe, Wavefront::kFinished);
      for (int row = stripe.begin; row < stripe.end; ++row) {
        for (Record& record : std::span(records + std::ptrdiff_t{row} * count.width, count.width)) {
          slice.Add(header.type, record);
        }
        if (header.deblock) deblock(header, records, reconstruction, row);
      }
      wavefront.Reach(stripe, Wavefront::kFinished);

      // The filter of the next stripe will still change this one's last row.
      const int end = stripe.end == count.height ? stripe.end : stripe.end - 1;
      for (int row = std::max(stripe.begin - 1, 0); row < end; ++row) Deliver(*this, row, own);
    }
    const std::scoped_lock lock(mutex);
    totals += own;
  });
  totals.planes[0].bits += slice.bits();
  for (int p = 0; p < kMaxPlanes; ++p) {
    if (!picture.planes[p].coded) totals.planes[p].nonzero_levels = 0;
  }
  return totals;
}

}  // namespace dctsim::h264
