// What a preset changes. tests/fidelity measures how near x264 that comes.

#include <cmath>

#include "support/expect.h"
#include "support/patterns.h"
#include "support/scenes.h"
#include "support/simulate.h"

namespace dctsim::test {
namespace {

struct Coded {
  Clip output;
  std::vector<Report> reports = {};

  std::string Types() const {
    std::string types;
    for (const Report& report : reports) types += report.type == FrameType::kIntra ? 'I' : 'P';
    return types;
  }
};

// A rate of zero is an unknown one.
Coded At(int frame_rate, Clip clip, const Settings& settings, Scan scan = Scan::kProgressive) {
  Coded run = {std::move(clip)};
  Simulator simulator;
  for (Image& image : run.output) {
    FrameView view = image.View(scan);
    if (frame_rate > 0) view.duration = std::chrono::nanoseconds(1'000'000'000 / frame_rate);
    run.reports.push_back(simulator.Process(view, settings));
  }
  return run;
}

constexpr Settings kMedium = {.mode = Mode::kH264, .crf = 32, .preset = Preset::kMedium};

TEST(Presets, TheFrameRateMovesTheCrfAsInX264ButNotUnderLive) {
  const Clip clip = Film(Scene::kHandHeld, 176, 96, 3);
  const Coded usual = At(25, clip, kMedium);
  for (const int rate : {1, 10, 60}) {
    EXPECT_NEAR(*At(rate, clip, kMedium).reports[0].qp - *usual.reports[0].qp,
                2.4 * std::log2(rate / 25.0), 0.15)
        << rate;
    EXPECT_SAME(At(rate, clip, {.mode = Mode::kH264, .crf = 32}).output, usual.output);
  }
  EXPECT_SAME(At(0, clip, kMedium).output, usual.output);
}

TEST(Presets, ASceneCutStartsAGopButNotUnderLiveOrUltrafast) {
  Clip clip = Film(Scene::kHandHeld, 320, 176, 4);
  const Clip other = Film(Scene::kSlowPan, 320, 176, 8);
  clip.insert(clip.end(), other.begin(), other.end());
  Settings settings = kMedium;
  settings.gop_size = 6;
  for (const Scan scan : {Scan::kProgressive, Scan::kInterleaved}) {
    EXPECT_EQ(At(25, clip, settings, scan).Types(), "IPPPIPPPPPIP");
  }
  for (const Preset preset : {Preset::kLive, Preset::kUltrafast}) {
    settings.preset = preset;
    EXPECT_EQ(At(25, clip, settings).Types(), "IPPPPPIPPPPP");
  }
}

TEST(Presets, MotionAndFadesAreNoCuts) {
  Settings settings = kMedium;
  settings.gop_size = 250;
  for (const Scene scene : {Scene::kHandHeld, Scene::kFastPan, Scene::kFade, Scene::kGrain}) {
    EXPECT_EQ(At(25, Film(scene, 320, 176, 30), settings).Types(),
              std::string(29, 'P').insert(0, 1, 'I'))
        << NameOf(scene);
  }
}

TEST(Presets, UltrafastHasNoFilterAndOneQpForEachFrame) {
  const Clip clip = Film(Scene::kHandHeld, 176, 96, 4);
  Settings settings = {.mode = Mode::kH264, .crf = 36, .preset = Preset::kUltrafast};
  const Coded run = At(25, clip, settings);
  for (const Report& report : run.reports) EXPECT_EQ(*report.qp, std::round(*report.qp));
  settings.deblock = false;
  EXPECT_SAME(At(25, clip, settings).output, run.output);
}

TEST(Presets, ABitrateOverridesTheRestAndNeedsADuration) {
  const Clip clip = Film(Scene::kHandHeld, 176, 96, 4);
  Settings settings = kMedium;
  settings.bitrate = 40;
  const Coded run = At(25, clip, settings);
  EXPECT_EQ(run.reports[0].rate, RateStatus::kSteering);
  EXPECT_NE(run.output, At(25, clip, kMedium).output);
  const Coded timeless = At(0, clip, settings);
  EXPECT_EQ(timeless.reports[0].rate, RateStatus::kNoDuration);
  EXPECT_SAME(timeless.output, At(25, clip, kMedium).output);
  settings.qp = settings.crf = 5;
  EXPECT_SAME(At(25, clip, settings).output, run.output);
}

TEST(Presets, MayChangeOnEveryFrameWithTheRateAndTheScan) {
  const Clip clip = MovingTexture(70, 100, 120);
  Simulator simulator;
  for (int i = 0; i < std::ssize(clip); ++i) {
    Image image = clip[i];
    FrameView view = image.View(i / 7 % 2 == 0 ? Scan::kProgressive : Scan::kInterleaved);
    view.duration = std::chrono::milliseconds(i % 13 * 10);
    simulator.Process(view, {.mode = Mode::kH264,
                             .gop_size = 50,
                             .bitrate = i / 5 % 3 * 40000,
                             .crf = 10,
                             .preset = static_cast<Preset>(i / 2 % 11)});
    EXPECT_GT(Psnr(image, clip[i]), 35) << i;
  }
}

TEST(Presets, StillImageModesIgnoreThem) {
  const Clip clip = MovingTexture(70, 50, 5);
  for (const Mode mode : {Mode::kJpeg, Mode::kUniform, Mode::kThreshold}) {
    EXPECT_SAME(At(10, clip, {.mode = mode, .bitrate = 50, .preset = Preset::kFast}).output,
                At(10, clip, {.mode = mode, .bitrate = 50}).output);
  }
}

}  // namespace
}  // namespace dctsim::test
