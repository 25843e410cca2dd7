// What an input file holds, found out before anything is written.

#ifndef DCTSIM_TOOLS_INPUT_H_
#define DCTSIM_TOOLS_INPUT_H_

#include <gst/video/video.h>

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "console.h"
#include "image_file.h"
#include "owned.h"

namespace dctsim::tool {

// As its first frame shows it.
struct VideoTrack {
  std::string id;
  MiniPtr<GstCaps> caps = {};
  bool turned = false;  // Whether it is stored otherwise than upright.
};

struct Input {
  // Throws unless there is a picture in it.
  Input(std::filesystem::path file, Warnings& warnings);

  std::filesystem::path path;
  // One of these two.
  std::optional<ImageFile> image;
  std::vector<VideoTrack> videos;
  bool still = false;
};

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_INPUT_H_
