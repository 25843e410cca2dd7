// What an image file says of itself, and gdk-pixbuf does not pass on.

#ifndef DCTSIM_TOOLS_IMAGE_HEADER_H_
#define DCTSIM_TOOLS_IMAGE_HEADER_H_

#include <optional>
#include <string_view>

namespace dctsim::tool {

struct ImageHeader {
  std::optional<bool> grey = {};  // Empty if only the pixels can tell.
  bool has_true_alpha = false;    // Whether gdk-pixbuf gives it alpha only if it has that.
  int bits = 8;                   // For each sample.
  bool animated = false;          // For a PNG, of which only the first frame is read.
  bool cut_short = false;         // For a PNG or a JPEG, whose missing part would be filled in.
  int orientation = 1;            // For a PNG, as EXIF numbers them.
};

// Knows PNG, JPEG and TIFF. It does not check the file.
ImageHeader ReadImageHeader(std::string_view file);

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_IMAGE_HEADER_H_
