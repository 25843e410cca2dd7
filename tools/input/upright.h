// Turns frames the way up that they are shown.

#ifndef DCTSIM_TOOLS_INPUT_UPRIGHT_H_
#define DCTSIM_TOOLS_INPUT_UPRIGHT_H_

#include <string_view>

#include "frames.h"

namespace dctsim::tool {

// In this order.
struct Turn {
  // EXIF's number for it, and the data that has that number.
  static Turn OfOrientation(int number);
  static Turn OfExif(std::string_view exif);
  static Turn OfDisplayMatrix(const std::uint8_t* data, Warnings& warnings);

  // To a frame in a plain format.
  FramePtr Apply(FramePtr frame) const;

  bool transpose = false;
  bool flip_x = false;
  bool flip_y = false;
};

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_INPUT_UPRIGHT_H_
