#include "kernel/plane_walk.h"

#include "frame/prefetcher.h"

namespace dctsim {

void PlaneWalk::Code(const Rect& band) const {
  alignas(kMaxVectorBytes) std::array<std::uint8_t, kMaxTileSamples> staging;
  alignas(kMaxVectorBytes) std::array<std::uint8_t, kMaxLanes * 8 * 8> prediction;
  const PlaneView& view = plane.view;

  for (int y = band.y; y < band.y + band.height; y += kernel.shape.height()) {
    const Rect first = {band.x, y, kernel.shape.width(), kernel.shape.height()};
    Prefetcher<Access::kWrite> prefetcher(view, first);
    Prefetcher<Access::kRead> reference_prefetcher(
        predictor != nullptr ? predictor->reference() : PlaneView{}, first);
    for (int x = band.x; x < band.x + band.width; x += first.width) {
      // A copy of an area whose x has only just been stored would wait for it.
      const Rect area = {x, y, first.width, first.height};
      const Window window = copier.Open(view, area, staging.data());
      prefetcher.Advance();

      Tile tile = {window.data, window.stride};
      if (predictor != nullptr) {
        reference_prefetcher.Advance();
        tile.codings = predictor->Predict({area, prediction.data(), area.width});
        tile.prediction = prediction.data();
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
