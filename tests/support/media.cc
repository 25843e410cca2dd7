#include "support/media.h"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace dctsim::test {
namespace {

constexpr const char* kFfmpeg = "ffmpeg -nostdin -v error -y ";
constexpr const char* kRawOutput = " -an -vsync passthrough -pix_fmt yuv420p -f rawvideo -";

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
  Image image(width, height);
  for (int p = 0; p < 3; ++p) {
    const Plane& from = photo.planes[p];
    Plane& to = image.planes[p];
    const int left = std::max(photo.width() - width, 0) / 4 * 2 >> image.ShiftX(p);
    const int top = std::max(photo.height() - height, 0) / 4 * 2 >> image.ShiftY(p);
    for (int y = 0; y < to.height; ++y) {
      for (int x = 0; x < to.width; ++x) {
        to.at(x, y) = from.at((left + x) % from.width, (top + y) % from.height);
      }
    }
  }
  return image;
}

Clip RealClip(int frames, int width, int height, const std::string& filters) {
  return FromBytes(Shell(kFfmpeg + ("-i " + kClipPath) + " -vf '" + filters + "' -frames:v " +
                         std::to_string(frames) + kRawOutput),
                   width, height);
}

std::string Shell(const std::string& command) {
  FILE* const pipe = popen(command.c_str(), "r");
  if (pipe == nullptr) throw std::runtime_error("cannot run: " + command);
  std::string output;
  std::array<char, 1 << 16> chunk = {};
  while (const std::size_t count = std::fread(chunk.data(), 1, chunk.size(), pipe)) {
    output.append(chunk.data(), count);
  }
  if (pclose(pipe) != 0) throw std::runtime_error("failed: " + command);
  return output;
}

std::string ToBytes(const Clip& clip) {
  std::string bytes;
  for (const Image& image : clip) {
    for (const Plane& plane : image.planes) {
      bytes.append(reinterpret_cast<const char*>(plane.samples.data()), plane.samples.size());
    }
  }
  return bytes;
}

Clip FromBytes(std::string_view bytes, int width, int height) {
  Clip clip;
  while (!bytes.empty()) {
    for (Plane& plane : clip.emplace_back(width, height).planes) {
      if (bytes.size() < plane.samples.size()) throw std::runtime_error("a frame is cut short");
      bytes.copy(reinterpret_cast<char*>(plane.samples.data()), plane.samples.size());
      bytes.remove_prefix(plane.samples.size());
    }
  }
  return clip;
}

TemporaryFolder::TemporaryFolder() {
  std::string name = std::filesystem::temp_directory_path() / "dctsim-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
  path_ = name;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::string TemporaryFolder::WriteForFfmpeg(const std::string& name, const Clip& clip) const {
  std::ofstream(PathOf(name), std::ios::binary) << ToBytes(clip);
  return " -f rawvideo -pix_fmt yuv420p -r 25 -s " + std::to_string(clip[0].width()) + "x" +
         std::to_string(clip[0].height()) + " -i " + PathOf(name);
}

Mpeg2RoundTrip FfmpegMpeg2(const Clip& clip, int qscale, int gop_size) {
  const TemporaryFolder folder;
  const std::string stream = folder.PathOf("stream.m2v");
  Shell(kFfmpeg + folder.WriteForFfmpeg("source.yuv", clip) +
        " -threads 1 -c:v mpeg2video -bf 0 -qmin 1 -sc_threshold 1000000000 -q:v " +
        std::to_string(qscale) + " -g " + std::to_string(gop_size) + " " + stream);
  return {
      FromBytes(Shell(kFfmpeg + ("-i " + stream) + kRawOutput), clip[0].width(), clip[0].height()),
      8 * std::filesystem::file_size(stream)};
}

}  // namespace dctsim::test
