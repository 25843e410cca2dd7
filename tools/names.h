// What the command makes of a file's name.

#ifndef DCTSIM_TOOLS_NAMES_H_
#define DCTSIM_TOOLS_NAMES_H_

#include <filesystem>
#include <optional>
#include <string>

#include "libav.h"

namespace dctsim::tool {

namespace fs = std::filesystem;

// Whether it has one of these extensions, as in "png,jpg", in either case.
inline bool HasExtension(const fs::path& name, const char* extensions) {
  return av_match_ext(name.filename().c_str(), extensions) != 0;
}

// A name such as frames/%03d.png with a number put in. Empty if it has no place for one.
inline std::optional<fs::path> Numbered(const fs::path& pattern, int number) {
  std::string name(pattern.native().size() + 256, '\0');
  if (av_get_frame_filename(name.data(), static_cast<int>(name.size()), pattern.c_str(), number) <
      0) {
    return std::nullopt;
  }
  return name.substr(0, name.find('\0'));
}

// FFmpeg would take "http:x" for an address.
inline std::string UrlOf(const fs::path& path) { return "file:" + path.string(); }

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_NAMES_H_
