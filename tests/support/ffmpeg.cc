#include "support/ffmpeg.h"

#include <fstream>

#include "support/shell.h"

namespace dctsim::test {

std::string Ffmpeg(const std::string& arguments) {
  return Shell("ffmpeg -nostdin -v error -y " + arguments);
}

std::string FfmpegInput(const std::string& path, const Clip& clip) {
  std::ofstream(path, std::ios::binary) << ToBytes(clip);
  return " -f rawvideo -pix_fmt yuv420p -r 25 -s " + std::to_string(clip[0].width()) + "x" +
         std::to_string(clip[0].height()) + " -i " + path;
}

Clip FfmpegDecode(const std::string& path, int width, int height, const std::string& options) {
  return FromBytes(Ffmpeg("-i " + path + " " + options +
                          " -an -vsync passthrough -pix_fmt yuv420p -f rawvideo -"),
                   width, height);
}

Mpeg2RoundTrip FfmpegMpeg2(const Clip& clip, int qscale, int gop_size) {
  const TemporaryFolder folder;
  const std::string stream = folder.PathOf("stream.m2v");
  Ffmpeg(FfmpegInput(folder.PathOf("source.yuv"), clip) +
         " -threads 1 -c:v mpeg2video -bf 0 -qmin 1 -sc_threshold 1000000000 -q:v " +
         std::to_string(qscale) + " -g " + std::to_string(gop_size) + " " + stream);
  return {FfmpegDecode(stream, clip[0].width(), clip[0].height()),
          8 * std::filesystem::file_size(stream)};
}

}  // namespace dctsim::test
