#include "motion/stillness.h"

#include <cstring>

namespace dctsim {

std::uint64_t HashMacroblock(const Picture& picture, Point index, WindowCopier copier) {
  MacroblockSamples staging;
  std::uint64_t hash = 0;
  for (const PicturePlane& plane : picture.planes) {
    if (plane.empty()) continue;
    const Size size = plane.macroblock();
    const Window window =
        copier.Open(plane.view,
                    {plane.grid.x + index.x * size.width, plane.grid.y + index.y * size.height,
                     size.width, size.height},
                    staging.data());
    for (int y = 0; y < size.height; ++y) {
      for (int x = 0; x < size.width; x += 8) {
        std::uint64_t word = 0;
        std::memcpy(&word, window.data + y * window.stride + x, sizeof(word));
        hash = (hash ^ word) * 0x9E3779B97F4A7C15;  // 2^64 over the golden ratio.
        hash ^= hash >> 32;
      }
    }
  }
  return hash == 0 ? 1 : hash;
}

}  // namespace dctsim
