// Pictures in memory, and as PNG files.

#ifndef DCTSIM_TOOLS_RASTER_H_
#define DCTSIM_TOOLS_RASTER_H_

#include <gst/video/video.h>

#include <cstdint>
#include <string>
#include <vector>

namespace dctsim::tool {

// Packed rows of grey, grey and alpha, RGB or RGBA.
struct Raster {
  int width = 0;
  int height = 0;
  int channels = 0;
  std::vector<std::uint8_t> samples = {};

  std::size_t stride() const { return static_cast<std::size_t>(width) * channels; }
};

// Keeps grey and alpha. YUV is converted as its colorimetry says.
Raster RasterOf(GstCaps* caps, GstBuffer* buffer);

// They have one size and kind.
Raster SideBySide(const Raster& left, const Raster& right);

std::string EncodePng(const Raster& raster);

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_RASTER_H_
