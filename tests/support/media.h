// Real material from Debian packages, and FFmpeg as a reference. Failures throw.

#ifndef DCTSIM_TESTS_SUPPORT_MEDIA_H_
#define DCTSIM_TESTS_SUPPORT_MEDIA_H_

#include <filesystem>
#include <string>

#include "support/image.h"

namespace dctsim::test {

inline const std::string kPhotoPath = "/usr/share/libjxl-testdata/jxl/flower/flower.png.ffmpeg.y4m";
inline const std::string kClipPath =
    "/usr/lib/python3/dist-packages/imageio/resources/images/cockatoo.mp4";

// The middle of a 2268x1512 photo in 4:2:0. Larger sizes repeat it.
Image Photo(int width, int height);

// The start of a hand-held 1280x720 clip at 20 frames a second, after an FFmpeg filter chain that
// leaves it at the given size.
Clip RealClip(int frames, int width = 1280, int height = 720, const std::string& filters = "null");

// Runs a shell command, and returns its standard output.
std::string Shell(const std::string& command);

// Frames as raw planes, one after another.
std::string ToBytes(const Clip& clip);
Clip FromBytes(std::string_view bytes, int width, int height);

class TemporaryFolder {
 public:
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  std::string PathOf(const std::string& name) const { return path_ / name; }
  // Returns FFmpeg's options for reading the file.
  std::string WriteForFfmpeg(const std::string& name, const Clip& clip) const;

 private:
  std::filesystem::path path_;
};

struct Mpeg2RoundTrip {
  Clip decoded;
  std::uintmax_t bits = 0;
};

Mpeg2RoundTrip FfmpegMpeg2(const Clip& clip, int qscale, int gop_size);

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_SUPPORT_MEDIA_H_
