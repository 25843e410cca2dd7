// H.264 and HEVC through the front door. The witness tests vouch for the pixels of plain 4:2:0.

#include <algorithm>

#include "support/expect.h"
#include "support/media.h"
#include "support/patterns.h"
#include "support/plain_colour.h"
#include "support/rgb.h"
#include "support/scenes.h"
#include "support/simulate.h"
#include "support/variants.h"

namespace dctsim::test {
namespace {

class VideoCodec : public testing::TestWithParam<Mode> {
 protected:
  static Settings Usual() { return {.mode = GetParam(), .measure = true}; }

  template <class Change>
  static Settings With(const Change& change) {
    Settings settings = Usual();
    change(settings);
    return settings;
  }
};
INSTANTIATE_TEST_SUITE_P(, VideoCodec, testing::Values(Mode::kH264, Mode::kHevc));

TEST_P(VideoCodec, OtherChromaIsTakenDownTo420AndBackUp) {
  for (const ChromaFormat chroma : {ChromaFormat::k422, ChromaFormat::k444}) {
    for (const auto& [width, height] : {std::pair{1, 1}, {6, 3}, {67, 34}, {4131, 5}}) {
      const bool across = chroma == ChromaFormat::k444;
      const Clip clip = MovingTexture(width, height, 3, chroma);
      Clip expected = clip;
      for (Image& image : expected) {
        image.chroma = ChromaFormat::k420;
        for (const int p : {1, 2}) image.planes[p] = PlainDownsample(image.planes[p], across, true);
      }
      expected = Simulate(expected, Usual());
      for (Image& image : expected) {
        image.chroma = chroma;
        for (const int p : {1, 2}) {
          image.planes[p] =
              PlainUpsample(image.planes[p], clip[0].planes[p].width, height, across, true);
        }
      }
      ForEachTarget([&] { ASSERT_SAME(Simulate(clip, Usual()), expected); });
    }
  }
}

TEST_P(VideoCodec, GreyIsCodedAsLumaBesideNeutralChroma) {
  const Clip grey = MovingTexture(70, 50, 4, ChromaFormat::kGray);
  Clip neutral(4, Image(70, 50, ChromaFormat::k420, 128));
  for (int i = 0; i < 4; ++i) neutral[i].planes[0] = grey[i].planes[0];
  const Clip expected = Simulate(neutral, Usual());
  const Clip actual = Simulate(grey, Usual());
  for (int i = 0; i < 4; ++i) EXPECT_TRUE(actual[i].planes[0] == expected[i].planes[0]) << i;
}

TEST_P(VideoCodec, RgbIsAlwaysCodedIn420) {
  const Clip clip = MovingTexture(70, 50, 3, ChromaFormat::k444);
  EXPECT_SAME(SimulateRgb(clip, With([](Settings& s) { s.subsampling = ChromaFormat::k444; })),
              SimulateRgb(clip, Usual()));
}

TEST_P(VideoCodec, UnselectedPlanesStayAndPsnrsAreAgainstTheInput) {
  for (const ChromaFormat chroma : kSubsamplings) {
    const Clip clip = MovingTexture(71, 50, 3, chroma);
    Clip expected = Simulate(clip, Usual());
    std::vector<Report> reports;
    const Clip actual = Simulate(clip, With([](Settings& s) { s.planes.u = false; }), &reports);
    for (int i = 0; i < 3; ++i) {
      expected[i].planes[1] = clip[i].planes[1];
      const Measurement& measured = reports[i].measurement.value();
      EXPECT_DOUBLE_EQ(measured.psnr, Psnr(actual[i], clip[i]));
      for (int p = 0; p < 3; ++p) {
        EXPECT_DOUBLE_EQ(measured.plane_psnr[p], Psnr(actual[i], clip[i], p));
      }
    }
    EXPECT_SAME(actual, expected);
  }
}

// At the finest step a sample that was left out, or taken from the wrong place, would stand out.
TEST_P(VideoCodec, EverySmallSizeGridAndScanIsCodedAndPredictedInPlace) {
  int round = 0;
  for (int height = 1; height <= 37; ++height) {
    for (int width = 1; width <= 37; width += 1 + height % 3) {
      ++round;
      const Settings settings = {
          .mode = GetParam(), .grid_x = round * 7 % 32, .grid_y = round * 13 / 3 % 32, .qp = 4};
      const Clip clip = MovingTexture(width, height, 5,
                                      round % 4 == 0 ? ChromaFormat::kGray : ChromaFormat::k420);
      Clip coded = clip;
      Simulator simulator;
      for (int i = 0; i < 5; ++i) {
        const bool single = round % 5 == 0;
        const Scan scan = single ? (i % 2 == 0 ? Scan::kTopField : Scan::kBottomField)
                          : (round + i / 2) % 2 == 0 ? Scan::kInterleaved
                                                     : Scan::kProgressive;
        ASSERT_EQ(simulator.Process(coded[i].View(scan), settings).type == FrameType::kIntra,
                  i < (single ? 2 : 1));
        ASSERT_GT(Psnr(coded[i], clip[i]), 42)
            << width << "x" << height << ", frame " << i << ", " << Describe(settings);
      }
    }
  }
}

TEST_P(VideoCodec, AGopOwesNothingToTheOneBefore) {
  const Clip clip = Film(Scene::kHandHeld, 176, 96, 10);
  const Settings settings = With([](Settings& s) { s.gop_size = 5; });
  const Clip all = Simulate(clip, settings);
  EXPECT_SAME(Clip(all.begin() + 5, all.end()),
              Simulate(Clip(clip.begin() + 5, clip.end()), settings));
}

TEST_P(VideoCodec, UnderAPresetAGopThatIsAskedForIsCodedAsANewStream) {
  const Clip clip = Film(Scene::kHandHeld, 176, 96, 12);
  for (const Preset preset : {Preset::kUltrafast, Preset::kSuperfast, Preset::kMedium}) {
    const Settings settings = {.mode = GetParam(), .gop_size = 6, .preset = preset};
    // The last is where a GOP is due as well.
    for (const int start : {1, 4, 6}) {
      Clip coded = clip;
      Simulator simulator;
      for (int i = 0; i < std::ssize(coded); ++i) {
        if (i == start) simulator.StartGop();
        simulator.Process(coded[i].View(), settings);
      }
      EXPECT_SAME(Clip(coded.begin() + start, coded.end()),
                  Simulate(Clip(clip.begin() + start, clip.end()), settings))
          << "from " << start << ", " << Describe(settings);
    }
  }
}

TEST_P(VideoCodec, APictureThatHasStoodStillFollowsAChangeInAnyPlaneAndAFinerStep) {
  const Image photo = Photo(96, 64);
  const auto after_rest = [&](Image next, int qp) {
    Simulator simulator;
    for (int i = 0; i < 10; ++i) {
      simulator.Process(Image(photo).View(), {.mode = GetParam(), .qp = 30});
    }
    simulator.Process(next.View(), {.mode = GetParam(), .qp = qp});
    return next;
  };
  const Image still = after_rest(photo, 30);
  EXPECT_GT(Psnr(after_rest(photo, 18), photo), Psnr(still, photo) + 3);
  for (int p = 0; p < 3; ++p) {
    Image changed = photo;
    for (int i = 0; i < 64; ++i) changed.planes[p].at(24 + i % 8, 8 + i / 8) ^= 64;
    EXPECT_GT(Psnr(after_rest(changed, 30), changed, p), Psnr(still, changed, p) + 6) << p;
  }
}

TEST_P(VideoCodec, IgnoresTheSettingsOfOtherModes) {
  const Clip clip = MovingTexture(70, 50, 3);
  Table table;
  table.fill(99);
  EXPECT_SAME(Simulate(clip, {.chroma_quality = 3,
                              .mode = GetParam(),
                              .transform = Transform::kReference,
                              .block_size = BlockSize::k32,
                              .coefficients = 2,
                              .luma_table = table,
                              .chroma_table = table,
                              .qscale = 31}),
              Simulate(clip, Usual()));
}

TEST_P(VideoCodec, QpOverridesCrfWhichOverridesQuality) {
  const Clip clip = MovingTexture(70, 50, 2);
  for (const auto& [quality, crf] :
       {std::pair{0, 51}, {1, 51}, {2, 50}, {50, 31}, {74, 21}, {100, 11}}) {
    EXPECT_SAME(Simulate(clip, {.quality = quality, .mode = GetParam()}),
                Simulate(clip, {.quality = 33, .mode = GetParam(), .crf = crf}));
  }
  std::vector<Report> reports;
  EXPECT_SAME(Simulate(clip, {.mode = GetParam(), .qp = 30, .crf = 5}, &reports),
              Simulate(clip, {.mode = GetParam(), .qp = 30}));
  EXPECT_EQ(reports[0].qp, 27);
  EXPECT_EQ(reports[1].qp, 30);
}

// The finest CRFs are all held at QP 0, and the coarsest at 51, in more and more macroblocks.
TEST_P(VideoCodec, QualityAndSizeFallSteadilyFromCrf0To51) {
  const Clip clip = Film(Scene::kHandHeld, 640, 352, 12);
  double last_psnr = 99;
  double last_bits = 1e12;
  for (int crf = 0; crf <= 51; ++crf) {
    std::vector<Report> reports;
    const double psnr =
        Psnr(Simulate(clip, With([&](Settings& s) { s.crf = crf; }), &reports), clip);
    double bits = 0;
    for (const Report& report : reports) bits += static_cast<double>(report.measurement->bits);
    EXPECT_LT(psnr, last_psnr) << crf;
    EXPECT_LT(bits, last_bits) << crf;
    if (crf > 0) {
      EXPECT_GT(psnr, last_psnr - 1.5) << crf;
    }
    last_psnr = psnr;
    last_bits = bits;
  }
}

TEST_P(VideoCodec, UnderACrfOrABitrateFlatPicturesGetAFinerStepThanBusyOnes) {
  // x265's rule sets these two 8.7 QPs apart, and x264's more than 20.
  const int least_gap = GetParam() == Mode::kHevc ? 8 : 10;
  for (const int bitrate : {0, 5}) {
    const auto mean_qp = [&](Image image) {
      FrameView view = image.View();
      view.duration = std::chrono::milliseconds(40);
      return Simulator()
          .Process(view, {.mode = GetParam(), .bitrate = bitrate, .qp = bitrate > 0 ? 20 : -1})
          .qp.value();
    };
    EXPECT_LT(mean_qp(Image(96, 64, ChromaFormat::k420, 90)) + least_gap,
              mean_qp(Generate(Pattern::kNoise, 96, 64)));
  }
}

}  // namespace
}  // namespace dctsim::test
