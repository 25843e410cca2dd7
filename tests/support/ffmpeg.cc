#include "support/ffmpeg.h"

#include <algorithm>
#include <fstream>

#include "support/rgb.h"
#include "support/shell.h"

namespace dctsim::test {
namespace {

// The name chooses the stream's format.
RoundTrip Encode(const Clip& clip, const std::string& codec, const std::string& name) {
  const TemporaryFolder folder;
  const std::string stream = folder.PathOf(name);
  Ffmpeg(FfmpegInput(folder.PathOf("source.yuv"), clip) + " -threads 1 " + codec + " " + stream);
  return {FfmpegDecode(stream, clip[0].width(), clip[0].height()),
          8 * std::filesystem::file_size(stream)};
}

}  // namespace

std::string Ffmpeg(const std::string& arguments) {
  return Shell("ffmpeg -nostdin -v error -y " + arguments);
}

std::string FfmpegInput(const std::string& path, const Clip& clip) {
  std::ofstream(path, std::ios::binary) << ToBytes(clip);
  return " -f rawvideo -pix_fmt yuv420p -r 25 -s " + std::to_string(clip[0].width()) + "x" +
         std::to_string(clip[0].height()) + " -i " + path;
}

Clip FfmpegDecode(const std::string& path, int width, int height, const std::string& options,
                  const std::string& input_options) {
  return FromBytes(Ffmpeg(input_options + " -i " + path + " " + options +
                          " -an -vsync passthrough -pix_fmt yuv420p -f rawvideo -"),
                   width, height);
}

Clip FfmpegDecodeRgb(const std::string& path, int width, int height, const std::string& options) {
  Clip clip = FromBytes(
      Ffmpeg("-i " + path + " " + options + " -an -vsync passthrough -pix_fmt gbrp -f rawvideo -"),
      width, height, ChromaFormat::k444);
  for (Image& image : clip) {
    std::rotate(image.planes.begin(), image.planes.begin() + 2, image.planes.end());
  }
  return clip;
}

Clip FfmpegRgbRoundTrip(const Clip& clip, const std::string& codec) {
  const TemporaryFolder folder;
  const std::string source = folder.PathOf("source.rgb");
  const std::string stream = folder.PathOf("stream.nut");
  std::ofstream file(source, std::ios::binary);
  for (const Image& image : clip) {
    std::ranges::copy(PackedRgb(image, {}).bytes(), std::ostreambuf_iterator(file));
  }
  file.close();
  Ffmpeg("-f rawvideo -pix_fmt rgb24 -r 25 -s " + std::to_string(clip[0].width()) + "x" +
         std::to_string(clip[0].height()) + " -i " + source + " -pix_fmt yuv420p -threads 1 " +
         codec + " " + stream);
  return FfmpegDecodeRgb(stream, clip[0].width(), clip[0].height());
}

RoundTrip FfmpegMpeg2(const Clip& clip, int qscale, int gop_size) {
  return Encode(clip,
                "-c:v mpeg2video -bf 0 -qmin 1 -sc_threshold 1000000000 -q:v " +
                    std::to_string(qscale) + " -g " + std::to_string(gop_size),
                "stream.m2v");
}

// By default its choices vary with the CPU. The filter drops the text that names its settings.
RoundTrip X264(const Clip& clip, const std::string& options) {
  return Encode(
      clip,
      "-c:v libx264 -x264-params cpu-independent=1 -bsf:v filter_units=remove_types=6 " + options,
      "stream.264");
}

}  // namespace dctsim::test
