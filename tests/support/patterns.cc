#include "support/patterns.h"

#include <algorithm>
#include <random>

namespace dctsim::test {
namespace {

int Triangle(int position, int period) {
  return 255 * std::abs(2 * (position % period) - period) / period;
}

int SampleOf(Pattern pattern, int x, int y, int plane, int random) {
  switch (pattern) {
    case Pattern::kNoise:
      return random;
    case Pattern::kBinaryNoise:
      return random % 2 * 255;
    case Pattern::kCheckerboard:
      return (x + y) % 2 * 255;
    case Pattern::kBlockCheckerboard:
      return (x / 4 + y / 4) % 2 * 255;
    case Pattern::kVerticalLines:
      return x % 2 * 255;
    case Pattern::kHorizontalLines:
      return y % 2 * 255;
    case Pattern::kBlack:
      return 0;
    case Pattern::kWhite:
      return 255;
    case Pattern::kTexture:
      return (Triangle(x + y / 3, 97 + 20 * plane) + Triangle(y + x / 5, 61)) * 3 / 8 +
             ((x / 80 + y / 24) % 2 == 0 ? random / 4 : 30);
  }
  return 0;
}

}  // namespace

Image Generate(Pattern pattern, int width, int height, ChromaFormat chroma, unsigned seed) {
  std::minstd_rand random(seed);
  Image image(width, height, chroma);
  for (int p = 0; p < image.plane_count(); ++p) {
    Plane& plane = image.planes[p];
    for (int y = 0; y < plane.height; ++y) {
      for (int x = 0; x < plane.width; ++x) {
        const auto byte = static_cast<int>(random() >> 8 & 255);
        plane.at(x, y) = static_cast<std::uint8_t>(SampleOf(pattern, x, y, p, byte));
      }
    }
  }
  return image;
}

Clip MovingTexture(int width, int height, int frames, ChromaFormat chroma) {
  const Image scene = Generate(Pattern::kTexture, width + 3 * frames, height + frames, chroma);
  Clip clip;
  for (int frame = 0; frame < frames; ++frame) {
    Plane& luma = clip.emplace_back(Crop(scene, 3 * frame, frame, width, height)).planes[0];
    const Plane patch = Generate(Pattern::kBinaryNoise, width / 3 + 1, height / 3 + 1,
                                 ChromaFormat::kGray, frame + 2)
                            .planes[0];
    for (int y = 0; y < patch.height; ++y) {
      for (int x = 0; x < patch.width; ++x) luma.at(x + width / 3, y + height / 3) = patch.at(x, y);
    }
  }
  return clip;
}

}  // namespace dctsim::test
