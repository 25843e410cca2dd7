#include "kernel/plane_walk.h"

#include "frame/prefetcher.h"

namespace dctsim {

void PlaneWalk::Code(const Rect& band) const {
  alignas(kMaxVectorBytes) std::array<std::uint8_t, kMaxTileSamples> staging;
  alignas(kMaxVectorBytes) std::array<std::uint8_t, kMaxLanes * 8 * 8> prediction;
  const PlaneView& view = plane.view;
  Rect area = {0, 0, kernel.shape.width(), kernel.shape.height()};

  for (area.y = band.y; area.y < band.y + band.height; area.y += area.height) {
    Prefetcher<Access::kWrite> prefetcher(view, area);
    Prefetcher<Access::kRead> reference_prefetcher(
        predictor != nullptr ? predictor->reference() : PlaneView{}, area);
    for (area.x = band.x; area.x < band.x + band.width; area.x += area.width) {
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
