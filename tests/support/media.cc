#include "support/media.h"

#include <algorithm>
#include <fstream>
#include <sstream>
#include <stdexcept>

#include "support/ffmpeg.h"

namespace dctsim::test {
namespace {

const std::string kRgbPhotoPath = "/usr/share/libjxl-testdata/jxl/flower/flower.png";
const std::string kPhotoPath = kRgbPhotoPath + ".ffmpeg.y4m";
const std::string kClipPath =
    "/usr/lib/python3/dist-packages/imageio/resources/images/cockatoo.mp4";

Image ReadPhoto() {
  std::ifstream file(kPhotoPath, std::ios::binary);
  std::string stream_header;
  std::string frame_header;
  if (!std::getline(file, stream_header) || !std::getline(file, frame_header)) {
    throw std::runtime_error("cannot read " + kPhotoPath + "; install libjxl-testdata");
  }
  std::ostringstream rest;
  rest << file.rdbuf();
  return FromBytes(rest.str(), 2268, 1512).at(0);
}

}  // namespace

Image Photo(int width, int height) {
  static const Image photo = ReadPhoto();
  const int left = std::max(photo.width() - width, 0) / 4 * 2;
  const int top = std::max(photo.height() - height, 0) / 4 * 2;
  return Repeated(Crop(photo, left, top, photo.width() - left, photo.height() - top), width,
                  height);
}

Clip RealClip(int frames, int width, int height, const std::string& filters) {
  return FfmpegDecode(kClipPath, width, height,
                      "-vf '" + filters + "' -frames:v " + std::to_string(frames));
}

Image RgbPhoto(int width, int height) {
  static const Image photo = FfmpegDecodeRgb(kRgbPhotoPath, 2268, 1512).at(0);
  return Crop(photo, (photo.width() - width) / 2, (photo.height() - height) / 2, width, height);
}

Clip RealRgbClip(int frames, int width, int height) {
  return FfmpegDecodeRgb(kClipPath, width, height,
                         "-s " + std::to_string(width) + "x" + std::to_string(height) +
                             " -frames:v " + std::to_string(frames));
}

}  // namespace dctsim::test
