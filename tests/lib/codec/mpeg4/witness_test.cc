#include "lib/codec/mpeg4/witness.h"

#include "lib/codec/witness_fixture.h"
#include "support/media.h"
#include "support/patterns.h"
#include "support/property.h"
#include "support/scenes.h"
#include "support/simulate.h"

namespace dctsim::test {
namespace {

Settings AtQscale(int qscale, int gop_size = 12) {
  return {.mode = Mode::kMpeg4, .qscale = qscale, .gop_size = gop_size};
}

class Mpeg4Witness : public WitnessFixture {
 protected:
  void Check(const Clip& clip, const Settings& settings) {
    SCOPED_TRACE(Describe(settings));
    const Testimony testimony = TestifyMpeg4(clip, [&](int /*frame*/) { return settings; });
    Confirm(Mode::kMpeg4, testimony, CornerOf(settings));
    for (std::size_t i = 0; i < clip.size(); ++i) {
      ASSERT_EQ(testimony.reports[i].measurement->bits, testimony.slice_data_bits[i])
          << "frame " << i;
    }
    // The same as through the front door, unwatched and unmeasured.
    if (settings.bitrate == 0) {
      ASSERT_SAME(Simulate(clip, settings), testimony.output);
    }
  }
};

TEST_F(Mpeg4Witness, ConfirmsEveryToolOnRealClipsAtEveryQscale) {
  const Clip real = Film(Scene::kHandHeld, 328, 180, 16);
  for (int qscale = 1; qscale <= 31; ++qscale) {
    Check({real.begin() + qscale % 12, real.begin() + qscale % 12 + 4}, AtQscale(qscale));
  }
  const Image photo = Photo(900, 900);
  for (const auto& [dx, dy] : {std::pair{-23, -9}, {9, 23}, {37, 0}, {0, -37}}) {
    Clip pan;
    for (int i = 0; i < 8; ++i) pan.push_back(Crop(photo, 300 + i * dx, 300 + i * dy, 202, 150));
    Check(pan, AtQscale(5));
  }
  ExpectMet("qscale ", 1, 31);
  ExpectMet("rounding up ", 0, 15);
  ExpectMet("rounding down ", 0, 15);
  ExpectMet("beyond side ", 0, 3);
  ExpectMet("f_code ", 1, 3);
  ExpectMet("intra in P");
}

TEST_F(Mpeg4Witness, ConfirmsNoiseAndFlatBlackAndWhiteOnEveryTarget) {
  Clip clip;
  for (const Pattern pattern : kAllPatterns) {
    for (const unsigned seed : {1, 2}) {
      clip.push_back(Generate(pattern, 48, 32, ChromaFormat::k420, seed));
    }
  }
  ForEachTarget([&] {
    for (const int qscale : {1, 2, 8, 24, 31}) {
      for (const int gop_size : {1, 100}) Check(clip, AtQscale(qscale, gop_size));
    }
  });
}

TEST_F(Mpeg4Witness, ConfirmsAnySizeQscaleAndGridOnAnyTarget) {
  EXPECT_TRUE(rc::check([&] {
    const ScopedTarget target(*rc::gen::elementOf(SimdTargets()));
    Settings settings = AtQscale(AnyOf(1, 31), AnyOf(1, 6));
    settings.coefficients = std::max(AnyOf(-100, 30), 0);
    settings.grid_x = std::max(2 * AnyOf(-15, 15), 0);
    settings.grid_y = std::max(2 * AnyOf(-15, 15), 0);
    Check(MovingTexture(AnyOf(1, 70), AnyOf(1, 50), 4), settings);
    RC_ASSERT(!HasFailure());
  }));
}

TEST_F(Mpeg4Witness, ConfirmsAGopOf300AndBothKindsOfBitrate) {
  const Clip clip = Film(Scene::kIndoors, 120, 90, 302);
  Check(clip, AtQscale(4, 300));
  for (const Preset preset : {Preset::kLive, Preset::kMedium}) {
    Check({clip.begin(), clip.begin() + 40},
          {.mode = Mode::kMpeg4, .bitrate = 60, .preset = preset});
  }
}

TEST(Mpeg4, EveryTransformIsNearTheDefinition) {
  const Clip clip = Film(Scene::kHandHeld, 176, 96, 6);
  for (const int qscale : {3, 4, 20}) {
    Settings settings = AtQscale(qscale);
    settings.transform = Transform::kReference;
    const double expected = Psnr(Simulate(clip, settings), clip);
    for (const Transform transform : {Transform::kLlm, Transform::kLlmCoarse, Transform::kChen}) {
      settings.transform = transform;
      EXPECT_NEAR(Psnr(Simulate(clip, settings), clip), expected, 0.25) << Describe(settings);
    }
  }
}

TEST(Mpeg4, UnselectedPlanesStayAndPsnrsAreAgainstTheInput) {
  const Clip clip = MovingTexture(71, 50, 3);
  std::vector<Report> reports;
  const Clip coded = Simulate(
      clip, {.mode = Mode::kMpeg4, .planes = {.y = false}, .grid_x = 5, .measure = true}, &reports);
  for (int i = 0; i < 3; ++i) {
    EXPECT_TRUE(coded[i].planes[0] == clip[i].planes[0]);
    EXPECT_DOUBLE_EQ(reports[i].measurement->psnr, Psnr(coded[i], clip[i]));
  }
}

}  // namespace

}  // namespace dctsim::test
