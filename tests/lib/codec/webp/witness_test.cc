#include "lib/codec/webp/witness.h"

#include <cstdio>

#include "lib/codec/witness_fixture.h"
#include "support/media.h"
#include "support/patterns.h"
#include "support/property.h"
#include "support/rgb.h"
#include "support/scenes.h"
#include "support/simulate.h"

namespace dctsim::test {
namespace {

// The first has the quick coder, and the second the thorough one.
constexpr std::array kWebpPresets = {Preset::kFast, Preset::kSlow};

Settings AtQuality(int quality, Preset preset = Preset::kLive) {
  return {.quality = quality, .mode = Mode::kWebp, .preset = preset};
}

class WebpWitness : public WitnessFixture {
 protected:
  // An image in 4:4:4 is RGB.
  void Check(const Image& image, const Settings& settings, std::optional<unsigned> seed = {}) {
    SCOPED_TRACE(Describe(settings));
    const bool rgb = image.chroma == ChromaFormat::k444;
    const Testimony testimony = TestifyWebp(image, settings, rgb, seed);
    Confirm({DecodeWebp(testimony.pictures.at(0), rgb)}, testimony, CornerOf(settings));
    // The same as through the front door, unwatched and unmeasured.
    if (!seed) {
      ASSERT_SAME(rgb ? SimulateRgb(image, settings) : Simulate(image, settings),
                  testimony.output[0]);
    }
  }

  void ExpectEveryMode() const {
    ExpectMet("segment ", 0, 3);
    ExpectMet("whole mode ", 0, 3);
    ExpectMet("chroma mode ", 0, 3);
    ExpectMet("subblock mode ", 0, 9);
  }
};

TEST_F(WebpWitness, ConfirmsRandomDecisionsThatReachEveryToolOnEveryTarget) {
  ForEachTarget([&] {
    for (int seed = 0; seed < 120; ++seed) {
      SCOPED_TRACE(seed);
      const ChromaFormat chroma = seed % 2 == 0 ? ChromaFormat::k420 : ChromaFormat::k444;
      Check(Image(1 + seed * 37 % 130, 1 + seed * 53 % 90, chroma), AtQuality(50), seed);
    }
  });
  ExpectEveryMode();
  ExpectMet("filter level ", 0, 63);
}

TEST_F(WebpWitness, ConfirmsAPhotoAtEveryQualityInYuvAndInRgb) {
  for (const Image& photo : {Photo(160, 112), RgbPhoto(171, 97)}) {
    for (int quality = 0; quality <= 100; ++quality) {
      for (const Preset preset : kWebpPresets) Check(photo, AtQuality(quality, preset));
    }
  }
  ExpectEveryMode();
}

TEST_F(WebpWitness, ConfirmsAnySizeContentQualityAndGridOnAnyTarget) {
  EXPECT_TRUE(rc::check([&] {
    const ScopedTarget target(*rc::gen::elementOf(SimdTargets()));
    const bool rgb = AnyOf(0, 1) == 1;
    Settings settings = AtQuality(AnyOf(0, 100), *rc::gen::elementOf(kWebpPresets));
    settings.deblock = AnyOf(0, 5) > 0;
    // A file cannot shift RGB, whose chroma is upsampled at the picture's own edges.
    settings.grid_x = rgb ? 0 : 2 * AnyOf(0, 15);
    settings.grid_y = rgb ? 0 : 2 * AnyOf(0, 15);
    const int most = AnyOf(0, 1) == 0 ? 5 : 70;
    Check(Generate(*rc::gen::elementOf(kAllPatterns), AnyOf(1, most), AnyOf(1, most),
                   rgb ? ChromaFormat::k444 : ChromaFormat::k420, AnyOf(0, 99)),
          settings);
    RC_ASSERT(!HasFailure());
  }));
}

TEST_F(WebpWitness, HasAboutAsManyBitsAsAreReported) {
  double worst = 0;
  for (const Image& image :
       {Photo(640, 352), Photo(16, 16), Film(Scene::kScreenText, 320, 176, 1)[0]}) {
    for (const int quality : {0, 20, 50, 75, 90, 100}) {
      const Testimony testimony = TestifyWebp(image, AtQuality(quality), false);
      const double share = static_cast<double>(testimony.reports[0].measurement->bits) /
                           static_cast<double>(8 * testimony.pictures[0].size());
      EXPECT_NEAR(share, 1, 0.1) << image.width() << " wide, quality " << quality;
      worst = std::max(worst, std::abs(share - 1));
    }
  }
  std::printf("A file's bits are at most %.1f%% off.\n", 100 * worst);
}

// No file can be so large.
TEST(Webp, APictureMayBeLargerThanTheFormatAllows) {
  for (const Size size : {Size{20000, 20}, Size{20, 20000}}) {
    const Image image = Photo(size.width, size.height);
    EXPECT_GT(Psnr(Simulate(image, AtQuality(95)), image), 42);
    EXPECT_LT(Psnr(Simulate(image, AtQuality(5)), image), 38);
  }
}

TEST(Webp, UnselectedPlanesStayAndPsnrsAreAgainstTheInput) {
  const Image image = Photo(64, 48);
  Image expected = Simulate(image, AtQuality(30));
  expected.planes[1] = image.planes[1];
  std::vector<Report> reports;
  const Settings settings = {
      .quality = 30, .mode = Mode::kWebp, .planes = {.u = false}, .measure = true};
  EXPECT_SAME(Simulate(Clip{image}, settings, &reports)[0], expected);
  EXPECT_DOUBLE_EQ(reports[0].measurement->psnr, Psnr(expected, image));
}

}  // namespace

}  // namespace dctsim::test
