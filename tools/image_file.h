// A still or an animation, read through gdk-pixbuf and turned upright.

#ifndef DCTSIM_TOOLS_IMAGE_FILE_H_
#define DCTSIM_TOOLS_IMAGE_FILE_H_

#include <gdk-pixbuf/gdk-pixbuf.h>
#include <gst/video/video.h>

#include <filesystem>
#include <functional>

#include "console.h"
#include "owned.h"

namespace dctsim::tool {

class ImageFile {
 public:
  // Whether gdk-pixbuf knows its format.
  static bool CanRead(const std::filesystem::path& path);

  ImageFile(const std::filesystem::path& path, Warnings& warnings);

  bool animated() const { return animation_ != nullptr; }
  bool grey() const { return grey_; }
  bool has_alpha() const { return has_alpha_; }

  // As GRAY8, which leaves alpha out, or as RGB or RGBA.
  GstVideoInfo Info(bool as_grey) const;

  // Gives the frames in turn, with their times, and then null. A still comes `repeat` times.
  using Frames = std::function<MiniPtr<GstBuffer>()>;
  Frames Play(const GstVideoInfo& info, int repeat) const;

  // Of the first frame, which must have it.
  std::uint8_t AlphaAt(int x, int y) const;

 private:
  ObjectPtr<GdkPixbuf> first_;
  ObjectPtr<GdkPixbufAnimation> animation_;
  bool grey_ = false;
  bool has_alpha_ = false;
};

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_IMAGE_FILE_H_
