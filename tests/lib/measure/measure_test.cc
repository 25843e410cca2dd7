// Bits against real JPEG files, and PSNR against FFmpeg's filter.

#include <cmath>
#include <sstream>

#include "support/expect.h"
#include "support/ffmpeg.h"
#include "support/libjpeg.h"
#include "support/media.h"
#include "support/patterns.h"
#include "support/shell.h"
#include "support/simulate.h"
#include "support/variants.h"

namespace dctsim::test {
namespace {

Measurement Measure(Image image, Settings settings) {
  settings.measure = true;
  return Simulator().Process(image.View(), settings).measurement.value();
}

void ExpectExactScan(const Image& image, int quality) {
  const JpegScan scan = MeasureJpegScan(image, quality);
  ForEachTarget([&] {
    SCOPED_TRACE(testing::Message()
                 << image.width() << 'x' << image.height() << ", quality " << quality);
    const Measurement measurement = Measure(image, {.quality = quality});
    ASSERT_EQ(measurement.bits, scan.bits);
    ASSERT_EQ(measurement.zero_fraction, scan.zero_fraction);
  });
}

TEST(Bits, AreTheLengthOfARealJpegScanInEveryFormatAndSize) {
  for (const ChromaFormat chroma : kChromaFormats) {
    for (const auto& [width, height] :
         {std::pair{1, 1}, {7, 9}, {24, 8}, {37, 33}, {150, 81}, {404, 16}}) {
      for (const Pattern pattern : kAllPatterns) {
        for (const int quality : {3, 50, 100}) {
          ExpectExactScan(Generate(pattern, width, height, chroma), quality);
        }
      }
    }
  }
}

TEST(Bits, AreTheLengthOfARealJpegScanAtEveryQuality) {
  for (int quality = 1; quality <= 100; ++quality) {
    ExpectExactScan(Photo(161, 121), quality);
    ExpectExactScan(Generate(Pattern::kNoise, 64, 48, ChromaFormat::k444, quality), quality);
  }
  ExpectExactScan(Photo(1920, 1080), 50);
}

TEST(Bits, GrowWithTheQualityInEveryKernel) {
  const Image photo = Photo(320, 240);
  for (Settings settings : IntegerKernels()) {
    Measurement last = {.zero_fraction = 1};
    for (const int quality : {10, 50, 90}) {
      settings.quality = quality;
      const Measurement measurement = Measure(photo, settings);
      EXPECT_GT(measurement.bits, last.bits) << Describe(settings);
      EXPECT_LT(measurement.zero_fraction, last.zero_fraction) << Describe(settings);
      last = measurement;
    }
    // The reference kernel finds its levels by other code.
    settings.transform = Transform::kReference;
    EXPECT_NEAR(static_cast<double>(Measure(photo, settings).bits) / static_cast<double>(last.bits),
                1, 0.05)
        << Describe(settings);
  }
}

TEST(Psnr, AgreesWithFfmpegsFilter) {
  const Clip clip = RealClip(4, 333, 187, "scale=333:187");
  for (Settings settings :
       {Settings{.quality = 20}, Settings{.mode = Mode::kMpeg2, .grid_x = 5},
        Settings{.block_size = BlockSize::k32, .field_mode = FieldMode::kField}}) {
    settings.measure = true;
    std::vector<Report> reports;
    const Clip coded = Simulate(clip, settings, &reports);
    const TemporaryFolder folder;
    std::istringstream lines(Ffmpeg(FfmpegInput(folder.PathOf("a"), coded) +
                                    FfmpegInput(folder.PathOf("b"), clip) +
                                    " -lavfi psnr=stats_file=- -f null -"));
    for (const Report& report : reports) {
      std::string line;
      ASSERT_TRUE(std::getline(lines, line));
      const auto field = [&line](const std::string& name) {
        return std::stod(line.substr(line.find(name) + name.size()));
      };
      EXPECT_NEAR(report.measurement->psnr, field("psnr_avg:"), 0.01);
      EXPECT_NEAR(report.measurement->plane_psnr[0], field("psnr_y:"), 0.01);
      EXPECT_NEAR(report.measurement->plane_psnr[1], field("psnr_u:"), 0.01);
      EXPECT_NEAR(report.measurement->plane_psnr[2], field("psnr_v:"), 0.01);
    }
  }
}

TEST(Psnr, IsInfiniteForAPlaneThatIsUnchangedOrAbsent) {
  const Image photo = Photo(64, 64);
  const Settings settings = {.planes = {.u = false}};
  const Measurement measurement = Measure(photo, settings);
  EXPECT_EQ(measurement.plane_psnr[1], INFINITY);
  EXPECT_NEAR(measurement.psnr, Psnr(JpegRoundTrip(photo, settings), photo), 1e-9);
  EXPECT_EQ(Measure(Generate(Pattern::kNoise, 8, 8, ChromaFormat::kGray), {}).plane_psnr[2],
            INFINITY);
}

}  // namespace
}  // namespace dctsim::test
