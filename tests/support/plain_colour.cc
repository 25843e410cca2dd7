#include "support/plain_colour.h"

#include <algorithm>

namespace dctsim::test {
namespace {

std::uint8_t Byte(int value) { return static_cast<std::uint8_t>(std::clamp(value, 0, 255)); }

int Near(const Plane& plane, int x, int y) {
  return plane.at(std::clamp(x, 0, plane.width - 1), std::clamp(y, 0, plane.height - 1));
}

}  // namespace

Plane PlainDownsample(const Plane& plane, bool across, bool down) {
  const int dx = across ? 1 : 0;
  const int dy = down ? 1 : 0;
  Plane half((plane.width + dx) >> dx, (plane.height + dy) >> dy);
  for (int y = 0; y < half.height; ++y) {
    for (int x = 0; x < half.width; ++x) {
      const auto row = [&](int at) {
        return Near(plane, x << dx, at) + Near(plane, (x << dx) + dx, at);
      };
      const int sum = row(y << dy) + row((y << dy) + dy);
      half.at(x, y) = Byte(across && down ? (sum + 1 + x % 2) >> 2 : (sum / 2 + x % 2) >> 1);
    }
  }
  return half;
}

Plane PlainUpsample(const Plane& plane, int width, int height, bool across, bool down) {
  const int dx = across ? 1 : 0;
  const int dy = down ? 1 : 0;
  Plane whole(width, height);
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      const auto column = [&](int at) {
        return 3 * Near(plane, at, y >> dy) + Near(plane, at, (y >> dy) + dy * (y % 2 * 2 - 1));
      };
      const int sum = 3 * column(x >> dx) + column((x >> dx) + dx * (x % 2 * 2 - 1));
      whole.at(x, y) = Byte(down ? (sum + 8 - x % 2) >> 4 : (sum / 4 + 1 + x % 2) >> 2);
      if (across && width <= 4) whole.at(x, y) = plane.at(x >> dx, y >> dy);
    }
  }
  return whole;
}

Image PlainToYcc(const Image& rgb, ChromaFormat chroma) {
  Image full = Crop(rgb, 0, 0, (rgb.width() + 15) / 16 * 16, rgb.height());
  for (std::size_t i = 0; i < full.planes[0].samples.size(); ++i) {
    const int r = full.planes[0].samples[i];
    const int g = full.planes[1].samples[i];
    const int b = full.planes[2].samples[i];
    full.planes[0].samples[i] = Byte((19595 * r + 38470 * g + 7471 * b + 32768) >> 16);
    full.planes[1].samples[i] = Byte((-11059 * r - 21709 * g + 32768 * b + 8421375) >> 16);
    full.planes[2].samples[i] = Byte((32768 * r - 27439 * g - 5329 * b + 8421375) >> 16);
  }
  full.chroma = chroma;
  for (const int p : {1, 2}) {
    full.planes[p] = PlainDownsample(full.planes[p], full.ShiftX(p) == 1, full.ShiftY(p) == 1);
  }
  return full;
}

Image PlainToRgb(const Image& ycc, int width) {
  Image full = Crop(ycc, 0, 0, width, ycc.height());
  for (const int p : {1, 2}) {
    full.planes[p] =
        PlainUpsample(full.planes[p], width, ycc.height(), ycc.ShiftX(p) == 1, ycc.ShiftY(p) == 1);
  }
  full.chroma = ChromaFormat::k444;
  for (std::size_t i = 0; i < full.planes[0].samples.size(); ++i) {
    const int y = full.planes[0].samples[i];
    const int b = full.planes[1].samples[i] - 128;
    const int r = full.planes[2].samples[i] - 128;
    full.planes[0].samples[i] = Byte(y + ((91881 * r + 32768) >> 16));
    full.planes[1].samples[i] = Byte(y + ((-22554 * b - 46802 * r + 32768) >> 16));
    full.planes[2].samples[i] = Byte(y + ((116130 * b + 32768) >> 16));
  }
  return full;
}

}  // namespace dctsim::test
