#include "motion/stillness.h"

#include <cstring>

#include "motion/motion_field.h"

namespace dctsim {
namespace {

void Mix(std::uint64_t& hash, std::uint64_t word) {
  hash = (hash ^ word) * 0x9E3779B97F4A7C15;  // 2^64 over the golden ratio.
  hash ^= hash >> 32;
}

}  // namespace

std::uint64_t HashMacroblock(const Picture& picture, Point index, WindowCopier copier) {
  MacroblockSamples staging;
  std::array<std::uint64_t, 4> hashes = {};
  for (const PicturePlane& plane : picture.planes) {
    if (plane.empty()) continue;
    const Size size = plane.macroblock();
    const Window window =
        copier.Open(plane.view,
                    {plane.grid.x + index.x * size.width, plane.grid.y + index.y * size.height,
                     size.width, size.height},
                    staging.data());
    // Four rows at a time, since each step waits for the last.
    for (int top = 0; top < size.height; top += 4) {
      for (int x = 0; x < size.width; x += 8) {
#pragma GCC unroll 4
        for (int i = 0; i < 4; ++i) {
          std::uint64_t word = 0;
          std::memcpy(&word, window.data + (top + i) * window.stride + x, sizeof(word));
          Mix(hashes[i], word);
        }
      }
    }
  }
  std::uint64_t hash = 0;
  for (const std::uint64_t each : hashes) Mix(hash, each);
  return hash == 0 ? 1 : hash;
}

}  // namespace dctsim
