// Frames that own their samples.

#ifndef DCTSIM_TESTS_SUPPORT_IMAGE_H_
#define DCTSIM_TESTS_SUPPORT_IMAGE_H_

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "dctsim/frame.h"

namespace dctsim::test {

// Packed and exactly sized, so that AddressSanitizer sees any access outside it.
struct Plane {
  Plane(int columns, int rows, std::uint8_t value = 0)
      : width(columns), height(rows), samples(static_cast<std::size_t>(columns) * rows, value) {}

  std::uint8_t& at(int x, int y) { return samples[y * width + x]; }
  std::uint8_t at(int x, int y) const { return samples[y * width + x]; }
  bool operator==(const Plane&) const = default;

  int width;
  int height;
  std::vector<std::uint8_t> samples;
};

struct Image {
  Image(int width, int height, ChromaFormat format = ChromaFormat::k420, std::uint8_t value = 0);

  int width() const { return planes[0].width; }
  int height() const { return planes[0].height; }
  int plane_count() const { return static_cast<int>(planes.size()); }
  int ShiftX(int plane) const { return plane > 0 && chroma != ChromaFormat::k444 ? 1 : 0; }
  int ShiftY(int plane) const { return plane > 0 && chroma == ChromaFormat::k420 ? 1 : 0; }
  FrameView View(Scan scan = Scan::kProgressive);
  bool operator==(const Image&) const = default;

  ChromaFormat chroma;
  std::vector<Plane> planes;
};

using Clip = std::vector<Image>;

// Past the edges, the nearest sample repeats.
Plane Crop(const Plane& plane, int left, int top, int width, int height);
Image Crop(const Image& image, int left, int top, int width, int height);

// Repeats the image side by side and downward, from its corner.
Image Repeated(const Image& image, int width, int height);

// The top (0) or bottom (1) field, and the frame that two fields make.
Plane Field(const Plane& plane, int parity);
Plane Weave(const Plane& top, const Plane& bottom);

// Codes each field of a 4:4:4 image by itself.
Image ByFields(const Image& image, const std::function<Image(const Image&)>& code);

// Gives `code` the plane with its top and left edges repeated, so that an 8x8 grid from the corner
// has an edge at that column and row of the plane. Returns the plane's part of the result.
Plane OnGrid(const Plane& plane, int edge_x, int edge_y,
             const std::function<Plane(const Plane&)>& code);

// Frames as raw planes, one after another.
std::string ToBytes(const Clip& clip);
Clip FromBytes(std::string_view bytes, int width, int height,
               ChromaFormat chroma = ChromaFormat::k420);

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_SUPPORT_IMAGE_H_
