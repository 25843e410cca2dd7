#include "plane_walk.h"

namespace dctsim {
namespace {

// A tile reads many rows at once, which hardware prefetchers follow poorly. So each tile asks for
// the one below it.
void PrefetchBelow(const PlaneView& view, const Rect& area) {
  constexpr int kCacheLine = 64;
  const Rect next = Clip({area.x, area.y + area.height, area.width, area.height}, view);
  for (int y = next.y; y < next.y + next.height; ++y) {
    for (int x = next.x; x < next.x + next.width; x += kCacheLine / view.step) {
      __builtin_prefetch(At(view, x, y), 1, 2);
    }
  }
}

}  // namespace

void PlaneWalk::Code(const Rect& band) const {
  alignas(kMaxVectorBytes) std::array<std::uint8_t, kMaxTileSamples> staging;
  alignas(kMaxVectorBytes) std::array<std::uint8_t, kMaxLanes * 8 * 8> prediction;
  const PlaneView& view = plane.view;
  Rect area = {0, 0, kernel.shape.width(), kernel.shape.height()};

  for (area.y = band.y; area.y < band.y + band.height; area.y += area.height) {
    for (area.x = band.x; area.x < band.x + band.width; area.x += area.width) {
      const Window window = copier.Open(view, area, staging.data());
      PrefetchBelow(view, area);

      Tile tile = {window.data, window.stride};
      if (compensator != nullptr) {
        tile.intra = compensator->Predict({area, prediction.data(), area.width});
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
