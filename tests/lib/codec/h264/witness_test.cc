#include "lib/codec/h264/witness.h"

#include "lib/codec/witness_fixture.h"
#include "support/media.h"
#include "support/patterns.h"
#include "support/scenes.h"
#include "support/simulate.h"

namespace dctsim::test {
namespace {

using std::to_string;

Settings AtQp(int qp, int gop_size = 12) {
  return {.mode = Mode::kH264, .gop_size = gop_size, .qp = qp};
}

class Witness : public WitnessFixture {
 protected:
  void Check(const Testimony& testimony, Point corner = {}) {
    Confirm(Mode::kH264, testimony, corner);
    for (std::size_t i = 0; i < testimony.output.size(); ++i) {
      ASSERT_EQ(testimony.reports[i].measurement->bits, testimony.slice_data_bits[i])
          << "frame " << i;
    }
  }

  void Check(const Clip& clip, const Settings& settings) {
    SCOPED_TRACE(Describe(settings));
    const Testimony testimony = Testify(clip, settings);
    Check(testimony, CornerOf(settings));
    // The same as through the front door, unwatched and unmeasured.
    if (settings.bitrate == 0) {
      ASSERT_SAME(Simulate(clip, settings), testimony.output);
    }
  }
};

Clip Pan(int dx, int dy) {
  const Image photo = Photo(700, 700);
  Clip clip;
  for (int i = 0; i < 8; ++i) clip.push_back(Crop(photo, 300 + i * dx, 300 + i * dy, 96, 80));
  return clip;
}

TEST_F(Witness, ConfirmsEveryToolOnRealClipsAtEveryQp) {
  const Clip real = Film(Scene::kHandHeld, 320, 176, 16);
  const Clip text = Film(Scene::kScreenText, 160, 96, 16);
  for (int qp = 0; qp <= 51; ++qp) {
    Check({real.begin() + qp % 12, real.begin() + qp % 12 + 4}, AtQp(qp));
  }
  Clip cut = text;
  cut.insert(cut.begin() + 3, 2, Photo(160, 96));
  Check(cut, AtQp(28, 20));
  Clip fade;
  const Clip slow_fade = Film(Scene::kFade, 320, 176, 96);
  for (int i = 0; i < 96; i += 4) fade.push_back(slow_fade[i]);
  Check(fade, AtQp(20));
  for (const auto& [dx, dy] : {std::pair{-23, -9}, {9, 23}, {37, 0}, {0, -37}}) {
    Check(Pan(dx, dy), AtQp(30));
  }
  Check(real, {.mode = Mode::kH264, .crf = 27});

  ExpectMet("I type ", 2, 4);
  ExpectMet("P type ", 0, 4);
  ExpectMet("4x4 mode ", 0, 8);
  ExpectMet("8x8 mode ", 0, 8);
  ExpectMet("16x16 mode ", 0, 3);
  ExpectMet("chroma mode ", 0, 3);
  ExpectMet("chroma pattern ", 0, 2);
  for (int x = 0; x < 4; ++x) ExpectMet("quarter " + to_string(x) + ",", 0, 3);
  ExpectMet("vertical strength ", 0, 4);
  ExpectMet("horizontal strength ", 0, 4);
  ExpectMet("QP ", 0, 51);
  for (const char* name :
       {"inter 4x4", "inter 8x8", "QP change", "weight up", "weight down", "beyond the left",
        "beyond the right", "beyond the top", "beyond the bottom"}) {
    ExpectMet(name);
  }
}

TEST_F(Witness, ConfirmsNoiseAndFlatBlackAndWhiteOnEveryTarget) {
  Clip clip;
  for (const Pattern pattern : kAllPatterns) {
    for (const unsigned seed : {1, 2}) {
      clip.push_back(Generate(pattern, 48, 32, ChromaFormat::k420, seed));
    }
  }
  ForEachTarget([&] {
    for (const int qp : {0, 3, 11, 17, 30, 44, 51}) {
      Check(clip, AtQp(qp, 100));
      Check(clip, AtQp(qp, 1));
    }
  });
}

TEST_F(Witness, ConfirmsSettingsThatChangeBetweenFrames) {
  Check(Testify(Film(Scene::kHandHeld, 176, 96, 30), [](int frame) {
    return Settings{.mode = Mode::kH264,
                    .qp = frame % 5 == 3 ? -1 : frame * 19 % 52,
                    .crf = frame,
                    .deblock = frame % 4 != 1};
  }));
}

TEST_F(Witness, ConfirmsTheFilterSwitchedOff) {
  const Clip clip = Film(Scene::kHandHeld, 176, 96, 6);
  Settings settings = AtQp(38);
  const Clip filtered = Simulate(clip, settings);
  settings.deblock = false;
  Check(clip, settings);
  EXPECT_NE(Simulate(clip, settings), filtered);
}

TEST_F(Witness, ConfirmsSizesThatAreNoMultipleOf16AndShiftedGrids) {
  for (int width = 1; width <= 50; ++width) {
    Settings settings = AtQp(20 + width % 25);
    const Clip clip = MovingTexture(width, 1 + width * 7 % 37, 4);
    Check(clip, settings);
    // An odd shift puts the chroma's edge half a sample from the luma's, which Crop does not
    // follow.
    settings.grid_x = width * 6 % 32;
    settings.grid_y = width * 10 % 32;
    Check(clip, settings);
  }
}

TEST_F(Witness, ConfirmsAGopOf250) {
  const Clip clip = Film(Scene::kHandHeld, 160, 90, 252);
  Check(clip, AtQp(33, 250));
  const Testimony testimony = Testify(clip, AtQp(33, 250));
  for (int i = 0; i < 252; ++i) {
    EXPECT_EQ(testimony.reports[i].type == FrameType::kIntra, i % 250 == 0) << i;
  }
}

TEST_F(Witness, ConfirmsEveryCrfAndABitrate) {
  Clip clip = Film(Scene::kStillCamera, 96, 64, 3);
  // Flat beside noise, for the widest changes of QP.
  clip.push_back(Generate(Pattern::kBinaryNoise, 96, 64));
  for (int p = 0; p < 3; ++p) {
    Plane& plane = clip.back().planes[p];
    for (int i = 0; i < std::ssize(plane.samples); ++i) {
      if (i % plane.width < plane.width / 2) plane.samples[i] = 40;
    }
  }
  for (int crf = 0; crf <= 51; ++crf) {
    Check(clip, {.mode = Mode::kH264, .gop_size = crf % 2 == 0 ? 12 : 1, .crf = crf});
  }
  Check(Film(Scene::kHandHeld, 176, 96, 60), {.mode = Mode::kH264, .bitrate = 80});
}

// The lowest rate takes the encoder past the last QP, and the highest to the first.
TEST_F(Witness, ConfirmsEveryPresetByCrfQpAndBitrateAcrossACut) {
  Clip clip = Film(Scene::kHandHeld, 176, 96, 5);
  const Clip other = Film(Scene::kScreenText, 176, 96, 3);
  clip.insert(clip.end(), other.begin(), other.end());
  for (int i = 1; i <= static_cast<int>(Preset::kPlacebo); ++i) {
    const auto preset = static_cast<Preset>(i);
    Check(clip, {.mode = Mode::kH264, .crf = 5 * i + 1, .preset = preset});
    Check(clip, {.mode = Mode::kH264, .qp = 55 - 5 * i, .preset = preset});
    for (const int bitrate : {1, 5, 12, 100, 50000}) {
      Check(clip, {.mode = Mode::kH264, .bitrate = bitrate, .preset = preset});
    }
  }
}

TEST_F(Witness, ConfirmsTheCoarsestIntraChoicesWhichAreTheSameOnEveryTarget) {
  Clip clip = {Photo(176, 96), Film(Scene::kScreenText, 176, 96, 1).front()};
  for (const Pattern pattern : kAllPatterns) clip.push_back(Generate(pattern, 176, 96));
  for (const Preset preset :
       {Preset::kUltrafast, Preset::kVeryfast, Preset::kMedium, Preset::kSlow}) {
    for (const Settings& settings :
         {Settings{.mode = Mode::kH264, .gop_size = 1, .qp = 49, .preset = preset},
          Settings{.mode = Mode::kH264, .gop_size = 1, .bitrate = 8, .preset = preset}}) {
      Check(clip, settings);
      const Clip expected = Simulate(clip, settings);
      ForEachTarget([&] { ASSERT_SAME(Simulate(clip, settings), expected); });
    }
  }
  ExpectMet("8x8 mode ", 0, 8);
  ExpectMet("16x16 mode ", 0, 3);
}

TEST_F(Witness, ConfirmsEachFieldAsAStreamOfItsOwn) {
  const Clip clip = MovingTexture(70, 52, 5);
  Settings settings = AtQp(30, 4);
  settings.field_mode = FieldMode::kField;
  const Testimony testimony = Testify(clip, settings);
  ConfirmFields(Mode::kH264, testimony);
  for (std::size_t i = 0; i < clip.size(); ++i) {
    EXPECT_EQ(testimony.reports[i].measurement->bits,
              testimony.slice_data_bits[2 * i] + testimony.slice_data_bits[2 * i + 1]);
  }
}

}  // namespace
}  // namespace dctsim::test
