#include "kernel/plane_walk.h"

#include "frame/prefetcher.h"

namespace dctsim {

void PlaneWalk::Code(const Rect& band) const {
  alignas(kMaxVectorBytes) std::array<std::uint8_t, kMaxTileSamples> staging;
  std::array<Prediction, Predictor::kMaxTiles> predictions;
  const PlaneView& view = plane.view;
  // Where another plane calls for one more macroblock, the last tile may miss this one.
  const int last_x = band.x + RoundUp(band.width, kernel.shape.width()) - kernel.shape.width();
  const bool misses = last_x >= view.width;
  alignas(kMaxVectorBytes) decltype(Prediction::samples) beyond;
  bool after_flat = true;

  for (int y = band.y; y < band.y + band.height; y += kernel.shape.height()) {
    const Rect first = {band.x, y, kernel.shape.width(), kernel.shape.height()};
    Prefetcher<Access::kWrite> prefetcher(plane.cached ? PlaneView{} : view, first);
    Prefetcher<Access::kRead> reference_prefetcher(
        predictor != nullptr ? predictor->reference() : PlaneView{}, first);
    std::span<Prediction> ahead;
    // It repeats the edge before that is coded, as it would if it were part of a wider tile.
    if (misses) {
      copier.read(view, {{last_x, y, first.width, first.height}, beyond.data(), first.width});
    }
    int x = band.x;
    // Most tiles need nothing but the kernel.
    if (predictor == nullptr && observer == nullptr && IsAtHand(view, first)) {
      const int last = std::min(band.x + band.width, view.width) - first.width;
      for (Tile tile = {At(view, x, y), view.stride}; x <= last;
           x += first.width, tile.samples += first.width) {
        prefetcher.Advance();
        kernel.code(kernel, quantization, tile);
      }
    }
    for (; x < band.x + band.width; x += first.width) {
      // A copy of an area whose x has only just been stored would wait for it.
      const Rect area = {x, y, first.width, first.height};
      const Window window = misses && x == last_x ? Window{area, beyond.data(), area.width}
                                                  : copier.Open(view, area, staging.data());
      prefetcher.Advance();

      Tile tile = {window.data, window.stride};
      if (predictor != nullptr) {
        reference_prefetcher.Advance();
        if (ahead.empty()) {
          const int left = DivideUp(band.x + band.width - x, first.width);
          ahead = std::span(predictions).first(std::min(left, Predictor::kMaxTiles));
          predictor->Predict({x, y}, ahead);
        }
        tile.prediction = ahead.front().samples.data();
        tile.codings = ahead.front().codings;
        tile.after_flat = &after_flat;
        ahead = ahead.subspan(1);
      }
      if (observer != nullptr) observer->BeforeTile(tile);
      kernel.code(kernel, quantization, tile);
      if (observer != nullptr) observer->AfterTile(tile, area);

      if (window.data == staging.data()) copier.write(window, view);
    }
    if (observer != nullptr) observer->EndTileRow();
  }
}

}  // namespace dctsim
