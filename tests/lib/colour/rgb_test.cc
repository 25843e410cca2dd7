// RGB: the bytes of libjpeg's own round trip, and every other mode and setting around them.

#include "support/rgb.h"

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "support/expect.h"
#include "support/ffmpeg.h"
#include "support/libjpeg.h"
#include "support/media.h"
#include "support/patterns.h"
#include "support/plain_colour.h"
#include "support/property.h"
#include "support/simulate.h"
#include "support/variants.h"

namespace dctsim::test {
namespace {

Image Noise(int width, int height, unsigned seed = 1) {
  return Generate(Pattern::kNoise, width, height, ChromaFormat::k444, seed);
}

// As three planes, and as pixels of three and of four bytes.
void ExpectOnEveryTarget(const Image& image, const Settings& settings, const Image& expected) {
  SCOPED_TRACE(Describe(settings));
  ForEachTarget([&] {
    ASSERT_SAME(SimulateRgb(image, settings), expected);
    for (const int step : {3, 4}) {
      const PackedRgb::Layout layout = {.step = step, .blue_first = image.height() % 2 == 0};
      const PackedRgb packed(image, layout);
      Simulator().ProcessRgb(packed.view(), settings);
      ASSERT_SAME(packed.Unpack(), expected) << "step " << step;
      ASSERT_TRUE(packed.bytes() == PackedRgb(expected, layout).bytes()) << "a spare byte changed";
    }
  });
}

void ExpectExact(const Image& image, int quality) {
  for (const ChromaFormat subsampling : kSubsamplings) {
    const Settings settings = {.quality = quality, .subsampling = subsampling};
    ExpectOnEveryTarget(image, settings, RgbJpegRoundTrip(image, settings));
  }
}

// The plain conversions around the simulator's work on YCbCr, which other tests vouch for.
Image Composed(const Image& image, const Settings& settings) {
  return PlainToRgb(Simulate(PlainToYcc(image, settings.subsampling), settings), image.width());
}

TEST(Rgb, EverySmallSizeIsExact) {
  for (int height = 1; height <= 35; ++height) {
    for (int width = 1; width <= 35; ++width) {
      ExpectExact(Noise(width, height), 1 + (width * 35 + height) % 100);
    }
  }
}

TEST(Rgb, EveryQualityIsExact) {
  const Image photo = RgbPhoto(75, 41);
  const Image saturated = Generate(Pattern::kBinaryNoise, 33, 19, ChromaFormat::k444);
  for (int quality = 0; quality <= 100; ++quality) {
    ExpectExact(photo, quality);
    ExpectExact(saturated, quality);
  }
}

TEST(Rgb, LargeAndAwkwardSizesAreExact) {
  ExpectExact(RgbPhoto(1001, 333), 10);
  for (const auto& [width, height] :
       {std::pair{64, 64}, {128, 97}, {129, 66}, {32767, 3}, {3, 2049}}) {
    ExpectExact(Noise(width, height), 80);
  }
}

TEST(Rgb, WidthsAtWhichTheLastVectorOverlapsAreExact) {
  for (int width = 36; width <= 240; width += 2) ExpectExact(Noise(width, 3 + width / 16), 80);
}

TEST(Rgb, TheWidestPictureKeepsItsChromaToTheEdge) {
  const Image image = Noise(kMaxDimension, 2);
  EXPECT_SAME(SimulateRgb(image, {.measure = true}), Composed(image, {}));
}

// With nothing quantized, so that every colour reaches both conversions.
TEST(Rgb, EveryColourIsConvertedAsLibjpegDoes) {
  Image image(256, 256, ChromaFormat::k444);
  const Settings settings = {.planes = {false, false, false}, .subsampling = ChromaFormat::k444};
  for (int blue = 0; blue < 256; ++blue) {
    for (int i = 0; i < 256 * 256; ++i) {
      image.planes[0].samples[i] = static_cast<std::uint8_t>(i);
      image.planes[1].samples[i] = static_cast<std::uint8_t>(i >> 8);
      image.planes[2].samples[i] = static_cast<std::uint8_t>(blue);
    }
    ASSERT_SAME(SimulateRgb(image, settings),
                PlainToRgb(PlainToYcc(image, ChromaFormat::k444), 256));
  }
}

Settings AnyJpeg() {
  return {.quality = AnyOf(0, 100),
          .chroma_quality = std::max(AnyOf(-100, 100), -1),
          .subsampling = kSubsamplings[AnyOf(0, 2)]};
}

Image AnyImage(int max_height) {
  const int width = AnyOf(1, 300);
  const int height = AnyOf(1, max_height);
  const Pattern pattern =
      std::array{Pattern::kNoise, Pattern::kBinaryNoise, Pattern::kTexture}[AnyOf(0, 2)];
  return Generate(pattern, width, height, ChromaFormat::k444, AnyOf(1, 1000));
}

void RequireSame(const Image& actual, const Image& expected) {
  if (actual != expected) RC_FAIL(Difference(actual, expected));
}

TEST(Rgb, AnySizeLayoutContentAndQualityIsExactAndLeavesOtherBytesAlone) {
  EXPECT_TRUE(rc::check([] {
    const ScopedTarget target(*rc::gen::elementOf(SimdTargets()));
    const Image image = AnyImage(100);
    const Settings settings = AnyJpeg();
    const PackedRgb::Layout layout = {AnyOf(3, 4), AnyOf(0, 1) == 1, AnyOf(0, 70),
                                      AnyOf(0, 3) == 0};
    RC_LOG() << Describe(settings);
    const Image expected = RgbJpegRoundTrip(image, settings);
    const PackedRgb packed(image, layout);
    Simulator().ProcessRgb(packed.view(), settings);
    RequireSame(packed.Unpack(), expected);
    RC_ASSERT(packed.bytes() == PackedRgb(expected, layout).bytes());
    RequireSame(
        PlainToRgb(JpegRoundTrip(PlainToYcc(image, settings.subsampling), settings), image.width()),
        expected);
  }));
}

TEST(Rgb, OtherPlanesGetThePixelsAndTheReportThatTheSourceWouldAndItStays) {
  EXPECT_TRUE(rc::check([] {
    const ScopedTarget target(*rc::gen::elementOf(SimdTargets()));
    Image image = AnyImage(150);
    Settings settings = AnyJpeg();
    settings.mode = std::array{Mode::kJpeg, Mode::kMpeg2, Mode::kH264, Mode::kWebp}[AnyOf(0, 3)];
    settings.grid_y = std::max(AnyOf(-31, 31), 0);
    settings.field_mode = AnyOf(0, 3) == 0 ? FieldMode::kField : FieldMode::kFrame;
    settings.measure = AnyOf(0, 1) == 1;
    RC_LOG() << Describe(settings);
    Image expected = image;
    const Report wanted = Simulator().ProcessRgb(RgbViewOf(expected), settings);
    const auto code = [&](const RgbView& source, const RgbView& result) {
      const Report report = Simulator().ProcessRgbInto(source, result.planes, settings);
      if (!settings.measure) return;
      RC_ASSERT(FiguresOf({report}) == FiguresOf({wanted}));
      RC_ASSERT(report.measurement->psnr_rgb.value() == wanted.measurement->psnr_rgb.value());
    };

    const Image before = image;
    Image planes(image.width(), image.height(), ChromaFormat::k444);
    PackedRgb::Layout layout = {AnyOf(3, 4), AnyOf(0, 1) == 1};
    const PackedRgb source(image, layout);
    layout.padding = AnyOf(0, 70);
    layout.upside_down = AnyOf(0, 1) == 1;
    const PackedRgb pixels(planes, layout);
    code(source.view(), pixels.view());
    RequireSame(pixels.Unpack(), expected);
    RequireSame(source.Unpack(), before);
    if (layout.step == 3) RC_ASSERT(pixels.bytes() == PackedRgb(expected, layout).bytes());
    for (int x = 0; x + 1 < image.width() && layout.step == 4; ++x) {
      RC_ASSERT(pixels.view().planes[1].data[4 * x + 2] == source.view().planes[1].data[4 * x + 2]);
    }
    code(RgbViewOf(image), RgbViewOf(planes));
    RequireSame(planes, expected);
    RequireSame(image, before);
  }));
}

TEST(Rgb, AnyIntraSettingActsOnThePlanesBetweenTheConversions) {
  EXPECT_TRUE(rc::check([] {
    const Image image = AnyImage(200);
    Settings settings = AnyJpeg();
    settings.mode = std::array{Mode::kJpeg, Mode::kUniform, Mode::kThreshold}[AnyOf(0, 2)];
    const Algorithm algorithm = kFixedPointAlgorithms[AnyOf(0, kFixedPointAlgorithms.size() - 1)];
    settings.transform = algorithm.transform;
    settings.block_size = algorithm.size;
    settings.coefficients = std::max(AnyOf(-20, 20), 0);
    settings.planes = {AnyOf(0, 5) > 0, AnyOf(0, 5) > 0, AnyOf(0, 5) > 0};
    settings.grid_x = AnyOf(0, 31);
    settings.grid_y = AnyOf(0, 31);
    RC_LOG() << Describe(settings);
    RequireSame(SimulateRgb(image, settings), Composed(image, settings));
  }));
}

TEST(Rgb, EachFieldIsAJpegOfItsOwn) {
  for (const ChromaFormat subsampling : kSubsamplings) {
    for (const int height : {1, 2, 3, 6, 33, 70, 131}) {
      const Image image = Noise(37, height);
      const Settings settings = {.field_mode = FieldMode::kField, .subsampling = subsampling};
      ExpectOnEveryTarget(image, settings, ByFields(image, [&](const Image& field) {
                            return RgbJpegRoundTrip(field, settings);
                          }));
    }
  }
}

TEST(Rgb, BitsAreTheRealScansAndPsnrsAreThoseOfThePlanesAndOfThePixels) {
  for (const ChromaFormat subsampling : kSubsamplings) {
    for (const auto& [width, height] : {std::pair{1, 1}, {18, 9}, {34, 66}, {203, 101}}) {
      const Image image = Noise(width, height);
      const Settings settings = {.quality = 60, .measure = true, .subsampling = subsampling};
      const JpegScan scan = MeasureRgbJpegScan(image, settings);
      const Image ycc = PlainToYcc(image, subsampling);
      const auto visible = [&](const Image& padded) {
        return Crop(padded, 0, 0, image.width(), image.height());
      };
      const Image coded = visible(JpegRoundTrip(ycc, settings));
      ForEachTarget([&] {
        const PackedRgb packed(image, {.step = 4});
        const Measurement measured =
            Simulator().ProcessRgb(packed.view(), settings).measurement.value();
        EXPECT_EQ(measured.bits, scan.bits);
        EXPECT_EQ(measured.zero_fraction, scan.zero_fraction);
        EXPECT_DOUBLE_EQ(measured.psnr, Psnr(coded, visible(ycc)));
        for (int p = 0; p < 3; ++p) {
          EXPECT_DOUBLE_EQ(measured.plane_psnr[p], Psnr(coded, visible(ycc), p));
        }
        EXPECT_DOUBLE_EQ(measured.psnr_rgb.value(), Psnr(RgbJpegRoundTrip(image, settings), image));
        Image planar = image;
        EXPECT_EQ(Simulator().ProcessRgb(RgbViewOf(planar), settings).measurement->psnr_rgb,
                  measured.psnr_rgb);
      });
    }
  }
}

// ITU-R BT.601 in double precision, there and back, with the planes rounded to whole numbers.
TEST(Rgb, VideoModesUseLimitedRangeBt601) {
  const Image image = Noise(256, 64);
  const Settings settings = {
      .mode = Mode::kMpeg2, .planes = {false, false, false}, .subsampling = ChromaFormat::k444};
  const Image actual = SimulateRgb(image, settings);
  int checked = 0;
  for (int i = 0; i < 256 * 64; ++i) {
    const auto colour = [&](int p) { return image.planes[p].samples[i] / 255.0; };
    const double luma = 0.299 * colour(0) + 0.587 * colour(1) + 0.114 * colour(2);
    const std::array planes = {219 * luma, 224 * (colour(2) - luma) / 1.772,
                               224 * (colour(0) - luma) / 1.402};
    // Weights of 16 bits may send a near tie either way.
    if (std::ranges::any_of(planes, [](double v) { return std::abs(v - std::round(v)) > 0.495; })) {
      continue;
    }
    const double y = std::round(planes[0]) / 219;
    const double b = y + 1.772 * std::round(planes[1]) / 224;
    const double r = y + 1.402 * std::round(planes[2]) / 224;
    const std::array expected = {r, (y - 0.299 * r - 0.114 * b) / 0.587, b};
    for (int p = 0; p < 3; ++p) {
      ASSERT_NEAR(actual.planes[p].samples[i], std::clamp(255 * expected[p], 0.0, 255.0), 0.57)
          << i;
    }
    ++checked;
  }
  EXPECT_GT(checked, 0.95 * 256 * 64);
  ExpectOnEveryTarget(image, settings, actual);
}

double LumaPsnr(const Clip& coded, const Clip& source) {
  const auto in_ycc = [](Clip clip) {
    for (Image& image : clip) image = PlainToYcc(image, ChromaFormat::k444);
    return clip;
  };
  return Psnr(in_ycc(coded), in_ycc(source), 0);
}

// Prints the figures in docs/accuracy.md.
TEST(Rgb, VideoModesMatchFfmpegsRgbRoundTrip) {
  const Clip clip = RealRgbClip(24, 640, 352);
  const auto expect_close = [&](const Settings& settings, const std::string& codec) {
    const double difference = LumaPsnr(SimulateRgb(clip, settings), clip) -
                              LumaPsnr(FfmpegRgbRoundTrip(clip, codec), clip);
    std::printf("%s: luma PSNR less FFmpeg's %+.2f\n", codec.c_str(), difference);
    EXPECT_NEAR(difference, 0, 0.75) << codec;
  };
  for (const int qscale : {3, 10, 31}) {
    expect_close({.mode = Mode::kMpeg2, .qscale = qscale},
                 "-c:v mpeg2video -bf 0 -g 12 -q:v " + std::to_string(qscale));
  }
  for (const int qp : {24, 36, 44}) {
    expect_close(
        {.mode = Mode::kH264, .qp = qp},
        "-c:v libx264 -preset superfast -tune zerolatency -g 12 -qp " + std::to_string(qp));
  }
}

TEST(Rgb, VideoModesCodeEverySizeAndEachFieldAsAStreamOfItsOwn) {
  for (const Mode mode : {Mode::kMpeg2, Mode::kH264}) {
    for (const ChromaFormat subsampling : kSubsamplings) {
      for (const auto& [width, height] : {std::pair{1, 2}, {5, 6}, {70, 50}, {33, 131}}) {
        Settings settings = {
            .mode = mode, .field_mode = FieldMode::kField, .subsampling = subsampling};
        const Clip clip = MovingTexture(width, height, 3, ChromaFormat::k444);
        Clip expected = clip;
        std::array<Simulator, 2> streams;
        int field = 0;
        for (Image& image : expected) {
          image = ByFields(image, [&](Image part) {
            streams[field++ % 2].ProcessRgb(RgbViewOf(part),
                                            {.mode = mode, .subsampling = subsampling});
            return part;
          });
        }
        ForEachTarget(
            [&] { ASSERT_SAME(SimulateRgb(clip, settings), expected) << Describe(settings); });
      }
    }
  }
}

// Unless they measure, they are converted from where they were reconstructed.
TEST(Rgb, MeasuringChangesNoPixelOfH264OrHevcOnAnyGrid) {
  EXPECT_TRUE(rc::check([] {
    const Clip clip = MovingTexture(AnyOf(1, 100), AnyOf(1, 70), 3, ChromaFormat::k444);
    Settings settings = {.mode = AnyOf(0, 1) == 0 ? Mode::kH264 : Mode::kHevc,
                         .grid_x = AnyOf(0, 31),
                         .grid_y = AnyOf(0, 31),
                         .field_mode = AnyOf(0, 1) == 0 ? FieldMode::kField : FieldMode::kFrame};
    RC_LOG() << Describe(settings);
    const Clip plain = SimulateRgb(clip, settings);
    settings.measure = true;
    RC_ASSERT(plain == SimulateRgb(clip, settings));
  }));
}

TEST(Rgb, ABitrateIsHeld) {
  const Clip clip = RealRgbClip(206, 320, 184);
  for (const Settings& settings :
       {Settings{.bitrate = 900}, Settings{.mode = Mode::kMpeg2, .bitrate = 400},
        Settings{.mode = Mode::kH264, .bitrate = 200}}) {
    std::vector<Report> reports;
    SimulateRgb(clip, settings, &reports);
    double bits = 0;
    for (int i = 50; i < 206; ++i) bits += static_cast<double>(reports[i].measurement->bits);
    EXPECT_NEAR(bits / (156 * 40) / settings.bitrate, 1, 0.05) << Describe(settings);
  }
}

}  // namespace
}  // namespace dctsim::test
