#include "lib/codec/hevc/witness.h"

#include <cstdio>

#include "lib/codec/witness_fixture.h"
#include "support/patterns.h"
#include "support/scenes.h"
#include "support/simulate.h"

namespace dctsim::test {
namespace {

Settings HevcAtQp(int qp, int gop_size = 12) {
  return {.mode = Mode::kHevc, .gop_size = gop_size, .qp = qp};
}

SettingsByFrame Always(const Settings& settings) {
  return [=](int /*frame*/) { return settings; };
}

class HevcWitness : public WitnessFixture {
 protected:
  void Check(const Clip& clip, const Settings& settings) {
    SCOPED_TRACE(Describe(settings));
    const Testimony testimony = TestifyHevc(clip, Always(settings));
    Confirm(Mode::kHevc, testimony, CornerOf(settings));
    // The same as through the front door, unwatched and unmeasured.
    if (settings.bitrate == 0) {
      ASSERT_SAME(Simulate(clip, settings), testimony.output);
    }
  }

  void ExpectEveryTool() const {
    for (const std::string size : {"4", "8", "16", "32"}) {
      ExpectMet("intra " + size + " mode ", 0, 34);
      ExpectMet("intra " + size);
    }
    for (const char* name :
         {"inter 8", "inter 16", "inter 32", "chroma 4", "chroma 8", "chroma 16"}) {
      ExpectMet(name);
    }
    ExpectMet("eighth ", 0, 63);
    ExpectMet("predictor ", 0, 1);
    ExpectMet("vertical strength ", 0, 2);
    ExpectMet("horizontal strength ", 0, 2);
    ExpectMet("QP ", 0, 51);
    for (const std::string plane : {"0", "1", "2"}) {
      ExpectMet("plane " + plane + " direction ", 0, 3);
    }
    ExpectMet("weight");
  }
};

TEST_F(HevcWitness, ConfirmsRandomDecisionsThatReachEveryToolOnEveryTarget) {
  ForEachTarget([&] {
    for (int seed = 0; seed < 24; ++seed) {
      SCOPED_TRACE("seed " + std::to_string(seed));
      const Clip clip(5, Image(16 + seed * 48 % 592, 16 + seed * 80 % 208));
      Confirm(Mode::kHevc, TestifyHevc(clip, Always(HevcAtQp(seed * 2, 3)), seed));
    }
  });
  ExpectEveryTool();
  ExpectMet("merge ", 0, 4);
  ExpectMet("skip ", 0, 4);
  for (const std::string shape : {"0", "1", "2", "3"}) {
    ExpectMet("shape " + shape + " offset ", 0, 7);
  }
}

TEST_F(HevcWitness, ConfirmsTheEncoderOnRealClipsAtEveryQp) {
  const Clip real = Film(Scene::kHandHeld, 336, 176, 16);
  for (int qp = 0; qp <= 51; ++qp) {
    Check({real.begin() + qp % 12, real.begin() + qp % 12 + 4}, HevcAtQp(qp));
  }
  for (const Scene scene : kAllScenes) {
    Check(Film(scene, 640, 352, 4), {.mode = Mode::kHevc, .crf = 30});
  }
  ExpectEveryTool();
  ExpectMet("merge ", 0, 3);
}

TEST_F(HevcWitness, ConfirmsNoiseAndFlatBlackAndWhiteOnEveryTarget) {
  Clip clip;
  for (const Pattern pattern : kAllPatterns) {
    for (const unsigned seed : {1, 2}) {
      clip.push_back(Generate(pattern, 48, 32, ChromaFormat::k420, seed));
    }
  }
  ForEachTarget([&] {
    for (const int qp : {0, 11, 30, 51}) {
      for (const int gop_size : {1, 100}) Check(clip, HevcAtQp(qp, gop_size));
    }
  });
}

TEST_F(HevcWitness, ConfirmsSizesThatAreNoMultipleOfTheTreeAndShiftedGrids) {
  for (int width = 1; width <= 100; width += 3) {
    Settings settings = HevcAtQp(20 + width % 25);
    const Clip clip = MovingTexture(width, 1 + width * 7 % 83, 4);
    Check(clip, settings);
    settings.grid_x = width * 6 % 32;
    settings.grid_y = width * 10 % 32;
    Check(clip, settings);
  }
}

TEST_F(HevcWitness, ConfirmsALongGopWhoseSettingsChange) {
  Confirm(Mode::kHevc, TestifyHevc(Film(Scene::kIndoors, 112, 80, 270), [](int frame) {
            return Settings{.mode = Mode::kHevc,
                            .gop_size = 600,
                            .qp = frame % 5 == 3 ? frame * 19 % 52 : -1,
                            .crf = frame % 52,
                            .deblock = frame % 4 != 1};
          }));
}

TEST_F(HevcWitness, ConfirmsEveryPresetByCrfAndBitrateAcrossACut) {
  Clip clip = Film(Scene::kHandHeld, 176, 96, 5);
  const Clip other = Film(Scene::kScreenText, 176, 96, 3);
  clip.insert(clip.end(), other.begin(), other.end());
  for (int i = 0; i <= static_cast<int>(Preset::kPlacebo); ++i) {
    const auto preset = static_cast<Preset>(i);
    Check(clip, {.mode = Mode::kHevc, .crf = 5 * i + 1, .preset = preset});
    for (const int bitrate : {1, 100, 50000}) {
      Check(clip, {.mode = Mode::kHevc, .bitrate = bitrate, .preset = preset});
    }
  }
}

TEST_F(HevcWitness, ConfirmsEachFieldAsAStreamOfItsOwn) {
  Settings settings = HevcAtQp(30, 4);
  settings.field_mode = FieldMode::kField;
  ConfirmFields(Mode::kHevc, TestifyHevc(MovingTexture(70, 100, 5), Always(settings)));
}

TEST_F(HevcWitness, HasAboutAsManyBitsAsAreReported) {
  double worst = 0;
  for (const Scene scene : {Scene::kHandHeld, Scene::kStillCamera, Scene::kScreenText}) {
    const Clip clip = Film(scene, 320, 176, 8);
    for (const int crf : {5, 22, 32, 42, 51}) {
      const Testimony testimony = TestifyHevc(clip, Always({.mode = Mode::kHevc, .crf = crf}));
      for (std::size_t i = 0; i < clip.size(); ++i) {
        const double share = static_cast<double>(testimony.reports[i].measurement->bits) /
                             static_cast<double>(testimony.slice_data_bits[i]);
        EXPECT_NEAR(share, 1, 0.1) << NameOf(scene) << ", crf " << crf << ", frame " << i;
        worst = std::max(worst, std::abs(share - 1));
      }
    }
  }
  std::printf("A frame's bits are at most %.1f%% off.\n", 100 * worst);
}

}  // namespace

}  // namespace dctsim::test
