#include "support/ffmpeg.h"

#include <algorithm>
#include <fstream>
#include <sstream>

#include "support/rgb.h"
#include "support/shell.h"

namespace dctsim::test {
namespace {

// Output options that give each frame once, as it is.
std::string AsRawFrames(const std::string& format) {
  return " -an -vsync passthrough -pix_fmt " + format + " -f rawvideo ";
}

// A round trip for each set of output options. FFmpeg is slow to start, so it takes all at once.
// The suffix chooses the streams' format.
std::vector<RoundTrip> Encode(const Clip& clip, const std::vector<std::string>& codecs,
                              const std::string& suffix) {
  const TemporaryFolder folder;
  const auto stream = [&](std::size_t i) { return folder.PathOf(std::to_string(i) + suffix); };
  std::ostringstream encoders;
  std::ostringstream inputs;
  std::ostringstream outputs;
  for (std::size_t i = 0; i < codecs.size(); ++i) {
    encoders << " -threads 1 " << codecs[i] << ' ' << stream(i);
    inputs << " -i " << stream(i);
    outputs << " -map " << i << AsRawFrames("yuv420p") << stream(i) << ".yuv";
  }
  Ffmpeg(FfmpegInput(folder.PathOf("source.yuv"), clip) + encoders.str());
  Ffmpeg(inputs.str() + outputs.str());
  std::vector<RoundTrip> trips;
  for (std::size_t i = 0; i < codecs.size(); ++i) {
    std::ostringstream bytes;
    bytes << std::ifstream(stream(i) + ".yuv", std::ios::binary).rdbuf();
    trips.push_back({FromBytes(bytes.view(), clip[0].width(), clip[0].height()),
                     8 * std::filesystem::file_size(stream(i))});
  }
  return trips;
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
  return FromBytes(
      Ffmpeg(input_options + " -i " + path + " " + options + AsRawFrames("yuv420p") + "-"), width,
      height);
}

Clip FfmpegDecodeRgb(const std::string& path, int width, int height, const std::string& options) {
  Clip clip = FromBytes(Ffmpeg("-i " + path + " " + options + AsRawFrames("gbrp") + "-"), width,
                        height, ChromaFormat::k444);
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
  const std::string codec = "-c:v mpeg2video -bf 0 -qmin 1 -sc_threshold 1000000000 -q:v " +
                            std::to_string(qscale) + " -g " + std::to_string(gop_size);
  return Encode(clip, {codec}, ".m2v").front();
}

// By default its choices vary with the CPU. The filter drops the text that names its settings.
std::vector<RoundTrip> X264(const Clip& clip, const std::string& options,
                            std::span<const int> values) {
  std::vector<std::string> codecs;
  for (const int value : values) {
    codecs.push_back(
        "-c:v libx264 -x264-params cpu-independent=1 -bsf:v filter_units=remove_types=6 " +
        options + " " + std::to_string(value));
  }
  return Encode(clip, codecs, ".264");
}

}  // namespace dctsim::test
