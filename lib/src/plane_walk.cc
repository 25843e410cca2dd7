#include "plane_walk.h"

#include "prefetcher.h"

namespace dctsim {

void PlaneWalk::Code(const Rect& band) const {
  alignas(kMaxVectorBytes) std::array<std::uint8_t, kMaxTileSamples> staging;
  alignas(kMaxVectorBytes) std::array<std::uint8_t, kMaxLanes * 8 * 8> prediction;
  const PlaneView& view = plane.view;
  Rect area = {0, 0, kernel.shape.width(), kernel.shape.height()};

  for (area.y = band.y; area.y < band.y + band.height; area.y += area.height) {
    Prefetcher<Access::kWrite> prefetcher(view, area);
    Prefetcher<Access::kRead> reference_prefetcher(
        compensator != nullptr ? compensator->reference : PlaneView{}, area);
    for (area.x = band.x; area.x < band.x + band.width; area.x += area.width) {
      const Window window = copier.Open(view, area, staging.data());
      prefetcher.Advance();

      Tile tile = {window.data, window.stride};
      if (compensator != nullptr) {
        reference_prefetcher.Advance();
        tile.codings = compensator->Predict({area, prediction.data(), area.width});
        tile.prediction = prediction.data();
      }
      if (meter != nullptr) meter->BeforeTile(tile);
      kernel.code(kernel, quantization, tile);
      if (meter != nullptr) meter->AfterTile(tile, area);

      if (window.data == staging.data()) copier.write(window, view);
    }
    if (meter != nullptr) meter->EndTileRow();
  }
}

}  // namespace dctsim
