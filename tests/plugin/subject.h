// Runs a test on both elements: dctsim, and dctsimrgb with planar and with packed pixels.

#ifndef DCTSIM_TESTS_PLUGIN_SUBJECT_H_
#define DCTSIM_TESTS_PLUGIN_SUBJECT_H_

#include <gtest/gtest.h>

#include <string>

#include "support/harness.h"
#include "support/libjpeg.h"
#include "support/patterns.h"
#include "support/plain_colour.h"
#include "support/rgb.h"
#include "support/simulate.h"

namespace dctsim::test {

struct Subject {
  GstVideoFormat format;
  Mode mode = Mode::kJpeg;
};

// Of a video mode.
inline std::string NickOf(Mode mode) {
  return mode == Mode::kH264 ? "h264" : mode == Mode::kHevc ? "hevc" : "mpeg2";
}

class OnEachElement : public testing::TestWithParam<Subject> {
 protected:
  static GstVideoFormat format() { return GetParam().format; }
  static Mode mode() { return GetParam().mode; }
  static std::string nick() { return NickOf(mode()); }
  static bool rgb() { return format() != GST_VIDEO_FORMAT_I420; }
  static ChromaFormat chroma() { return rgb() ? ChromaFormat::k444 : ChromaFormat::k420; }

  // For launch lines.
  static std::string Element() { return rgb() ? "dctsimrgb" : "dctsim"; }
  static std::string Caps() {
    return std::string("video/x-raw,format=") + gst_video_format_to_string(format());
  }

  static GstVideoInfo Info(const Image& image,
                           GstVideoInterlaceMode interlace = GST_VIDEO_INTERLACE_MODE_PROGRESSIVE) {
    return InfoFor(image, format(), interlace);
  }

  static Image Noise(int width, int height) {
    return Generate(Pattern::kNoise, width, height, chroma());
  }
  static Clip Moving(int width, int height, int frames) {
    return MovingTexture(width, height, frames, chroma());
  }

  // What libjpeg makes of it.
  static Image Jpeg(const Image& image, Settings settings = {}) {
    if (!rgb()) return JpegRoundTrip(image, settings);
    if (settings.field_mode != FieldMode::kField) {
      return PlainToRgb(JpegRoundTrip(PlainToYcc(image, settings.subsampling), settings),
                        image.width());
    }
    settings.field_mode = FieldMode::kFrame;
    return ByFields(image, [&](const Image& field) { return Jpeg(field, settings); });
  }

  static Clip Jpeg(Clip clip, const Settings& settings = {}) {
    for (Image& image : clip) image = Jpeg(image, settings);
    return clip;
  }

  // What the library makes of it.
  template <class Frames>
  static Frames Library(const Frames& frames, const Settings& settings) {
    return rgb() ? SimulateRgb(frames, settings) : Simulate(frames, settings);
  }
};

inline std::string NameOf(const testing::TestParamInfo<Subject>& test) {
  return gst_video_format_to_string(test.param.format) +
         (test.param.mode == Mode::kJpeg ? "" : "_" + NickOf(test.param.mode));
}

#define RUN_ON_EACH_ELEMENT(Suite)                                                   \
  INSTANTIATE_TEST_SUITE_P(                                                          \
      , Suite,                                                                       \
      testing::Values(Subject{GST_VIDEO_FORMAT_I420}, Subject{GST_VIDEO_FORMAT_GBR}, \
                      Subject{GST_VIDEO_FORMAT_xBGR}),                               \
      NameOf)

#define RUN_IN_EACH_VIDEO_MODE(Suite)                                                    \
  INSTANTIATE_TEST_SUITE_P(, Suite,                                                      \
                           testing::Values(Subject{GST_VIDEO_FORMAT_I420, Mode::kMpeg2}, \
                                           Subject{GST_VIDEO_FORMAT_I420, Mode::kH264},  \
                                           Subject{GST_VIDEO_FORMAT_I420, Mode::kHevc},  \
                                           Subject{GST_VIDEO_FORMAT_xBGR, Mode::kHevc},  \
                                           Subject{GST_VIDEO_FORMAT_xBGR, Mode::kMpeg2}, \
                                           Subject{GST_VIDEO_FORMAT_xBGR, Mode::kH264}), \
                           NameOf)

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_PLUGIN_SUBJECT_H_
