#include "raster.h"

#include <png.h>

#include <stdexcept>

#include "owned.h"

namespace dctsim::tool {

Raster RasterOf(GstCaps* caps, GstBuffer* buffer) {
  GstVideoInfo from;
  gst_video_info_from_caps(&from, caps);
  Raster raster = {from.width, from.height,
                   GST_VIDEO_INFO_IS_GRAY(&from)     ? 1
                   : GST_VIDEO_INFO_HAS_ALPHA(&from) ? 4
                                                     : 3};
  GstVideoInfo to;
  gst_video_info_set_interlaced_format(&to,
                                       raster.channels == 1   ? GST_VIDEO_FORMAT_GRAY8
                                       : raster.channels == 4 ? GST_VIDEO_FORMAT_RGBA
                                                              : GST_VIDEO_FORMAT_RGB,
                                       from.interlace_mode, from.width, from.height);
  to.fps_n = from.fps_n;
  to.fps_d = from.fps_d;
  if (raster.channels == 1) to.colorimetry = from.colorimetry;

  const MiniPtr<GstBuffer> converted(gst_buffer_new_allocate(nullptr, to.size, nullptr));
  GstVideoFrame source;
  GstVideoFrame target;
  if (!gst_video_frame_map(&source, &from, buffer, GST_MAP_READ)) {
    throw std::runtime_error("cannot read a frame");
  }
  gst_video_frame_map(&target, &to, converted.get(), GST_MAP_WRITE);
  GstVideoConverter* const converter = gst_video_converter_new(&from, &to, nullptr);
  gst_video_converter_frame(converter, &source, &target);
  gst_video_converter_free(converter);
  gst_video_frame_unmap(&target);
  gst_video_frame_unmap(&source);

  raster.samples.resize(raster.stride() * raster.height);
  for (std::ptrdiff_t y = 0; y < raster.height; ++y) {
    gst_buffer_extract(converted.get(), y * to.stride[0], &raster.samples[y * raster.stride()],
                       raster.stride());
  }
  return raster;
}

Raster SideBySide(const Raster& left, const Raster& right) {
  Raster pair = {2 * left.width, left.height, left.channels};
  for (int y = 0; y < left.height; ++y) {
    for (const Raster* side : {&left, &right}) {
      const std::uint8_t* const row = &side->samples[y * left.stride()];
      pair.samples.insert(pair.samples.end(), row, row + left.stride());
    }
  }
  return pair;
}

// gdk-pixbuf cannot write grey.
std::string EncodePng(const Raster& raster) {
  png_image image = {};
  image.version = PNG_IMAGE_VERSION;
  image.width = raster.width;
  image.height = raster.height;
  image.format = (raster.channels >= 3 ? PNG_FORMAT_FLAG_COLOR : 0) |
                 (raster.channels % 2 == 0 ? PNG_FORMAT_FLAG_ALPHA : 0);
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
  std::string file(size, '\0');
  if (png_image_write_to_memory(&image, file.data(), &size, 0, raster.samples.data(), 0, nullptr) ==
      0) {
    throw std::runtime_error(std::string("cannot make a PNG: ") + image.message);
  }
  file.resize(size);
  return file;
}

}  // namespace dctsim::tool
