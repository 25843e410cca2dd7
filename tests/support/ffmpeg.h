// The ffmpeg program as a reference. Failures throw.

#ifndef DCTSIM_TESTS_SUPPORT_FFMPEG_H_
#define DCTSIM_TESTS_SUPPORT_FFMPEG_H_

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "support/image.h"

namespace dctsim::test {

// Returns its standard output.
std::string Ffmpeg(const std::string& arguments);

// Writes the clip to a file, and returns the arguments that read it.
std::string FfmpegInput(const std::string& path, const Clip& clip);

// The file's frames in 4:2:0, which after the output `options` must have that size.
Clip FfmpegDecode(const std::string& path, int width, int height, const std::string& options = "",
                  const std::string& input_options = "");

// The same in RGB.
Clip FfmpegDecodeRgb(const std::string& path, int width, int height,
                     const std::string& options = "");

// An RGB clip through a codec at its 4:2:0 default, and back. `codec` is the output options.
Clip FfmpegRgbRoundTrip(const Clip& clip, const std::string& codec);

struct RoundTrip {
  Clip decoded;
  std::uintmax_t bits = 0;
};

RoundTrip FfmpegMpeg2(const Clip& clip, int qscale, int gop_size);

// For each value of the last option, on one thread. The size leaves out the message in which x264
// lists its settings.
std::vector<RoundTrip> X264(const Clip& clip, const std::string& options,
                            std::span<const int> values);

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_SUPPORT_FFMPEG_H_
