// Steering toward a bitrate, on a real clip with a scene cut.

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "support/expect.h"
#include "support/libjpeg.h"
#include "support/media.h"
#include "support/simulate.h"

namespace dctsim::test {
namespace {

constexpr int kFps = 20;
constexpr int kSettled = 2 * kFps;

// Four seconds of the hand-held clip, then four of a pan over a photo with far more detail.
const Clip& ClipWithCut() {
  static const Clip clip = [] {
    Clip frames = RealClip(4 * kFps, 640, 360, "scale=640:360");
    const Image photo = Photo(1000, 600);
    for (int i = 0; i < 4 * kFps; ++i) frames.push_back(Crop(photo, 3 * i, i, 640, 360));
    return frames;
  }();
  return clip;
}

std::vector<Report> Steer(Clip& clip, const std::function<Settings(int frame)>& settings) {
  Simulator simulator;
  std::vector<Report> reports;
  for (Image& image : clip) {
    FrameView view = image.View();
    view.duration = std::chrono::milliseconds(1000 / kFps);
    reports.push_back(simulator.Process(view, settings(static_cast<int>(reports.size()))));
  }
  return reports;
}

std::vector<Report> Steer(Clip clip, const Settings& settings) {
  return Steer(clip, [&](int /*frame*/) { return settings; });
}

double Kbps(const std::vector<Report>& reports, int first, int end) {
  double bits = 0;
  for (int i = first; i < end; ++i) bits += static_cast<double>(reports[i].measurement->bits);
  return bits * kFps / (end - first) / 1000;
}

// The quality, the qscale or the CRF.
int StepOf(const Report& report, Mode mode) {
  if (mode == Mode::kH264) return 51 - static_cast<int>(std::lround(0.4 * report.quality));
  return mode == Mode::kMpeg2 ? report.qscale : report.quality;
}

TEST(RateControl, HoldsTheTargetAcrossASceneCut) {
  const Clip reversed(ClipWithCut().rbegin(), ClipWithCut().rend());
  for (const Settings& settings :
       {Settings{.bitrate = 1500}, Settings{.bitrate = 5000},
        Settings{.mode = Mode::kMpeg2, .bitrate = 500},
        Settings{.mode = Mode::kMpeg2, .bitrate = 1500},
        Settings{.mode = Mode::kMpeg2, .gop_size = 1, .bitrate = 2000},
        Settings{.mode = Mode::kMpeg2, .gop_size = 50, .bitrate = 600},
        Settings{.mode = Mode::kH264, .bitrate = 200},
        Settings{.mode = Mode::kH264, .bitrate = 1500},
        Settings{.mode = Mode::kH264, .gop_size = 1, .bitrate = 1500},
        Settings{.mode = Mode::kH264, .gop_size = 40, .bitrate = 400},
        Settings{.mode = Mode::kH264, .gop_size = 250, .bitrate = 400},
        Settings{.mode = Mode::kHevc, .bitrate = 200},
        Settings{.mode = Mode::kWebp, .bitrate = 2000},
        Settings{.mode = Mode::kMpeg4, .bitrate = 500},
        Settings{.mode = Mode::kHevc, .gop_size = 250, .bitrate = 400}}) {
    for (const Clip* clip : {&ClipWithCut(), &reversed}) {
      const double share = Kbps(Steer(*clip, settings), kSettled, 8 * kFps) / settings.bitrate;
      std::printf("mode %d, gop %d, %d kbit/s: %+.1f%%\n", static_cast<int>(settings.mode),
                  settings.gop_size, settings.bitrate, 100 * (share - 1));
      EXPECT_NEAR(share, 1, 0.05) << Describe(settings);
    }
  }
}

TEST(RateControl, KeepsToTwoNeighbouringStepsOnSteadyContent) {
  const Image photo = Photo(1000, 600);
  Clip pan;
  for (int i = 0; i < 8 * kFps; ++i) {
    pan.push_back(Crop(photo, i % 40 < 20 ? i % 20 : 20 - i % 20, 0, 640, 360));
  }
  for (const Settings& settings :
       {Settings{.bitrate = 1400}, Settings{.bitrate = 2500}, Settings{.bitrate = 6000},
        Settings{.mode = Mode::kMpeg2, .bitrate = 300},
        Settings{.mode = Mode::kMpeg2, .bitrate = 700},
        Settings{.mode = Mode::kH264, .bitrate = 300},
        Settings{.mode = Mode::kH264, .bitrate = 700}}) {
    const std::vector<Report> reports = Steer(pan, settings);
    std::vector<int> steps;
    std::string trace;
    int changes = 0;
    for (int i = kSettled; i < 8 * kFps; ++i) {
      steps.push_back(StepOf(reports[i], settings.mode));
      trace += std::to_string(steps.back()) + " ";
      changes += reports[i].quality != reports[i - 1].quality ? 1 : 0;
    }
    EXPECT_LE(std::ranges::max(steps) - std::ranges::min(steps), 1) << trace;
    EXPECT_LE(changes, 12) << trace;  // Two a second.
  }
}

TEST(RateControl, FollowsAChangeOfTarget) {
  for (const Mode mode : {Mode::kJpeg, Mode::kMpeg2, Mode::kH264, Mode::kHevc}) {
    const int low = mode == Mode::kJpeg ? 1500 : 500;
    Clip clip = ClipWithCut();
    const std::vector<Report> reports = Steer(clip, [&](int frame) {
      return Settings{.mode = mode, .bitrate = frame < 3 * kFps ? 3 * low : low};
    });
    EXPECT_NEAR(Kbps(reports, 5 * kFps, 8 * kFps) / low, 1, 0.05) << Describe({.mode = mode});
  }
}

TEST(RateControl, GivesExactJpegAtTheQualityItReportsEveryTime) {
  const Clip source(ClipWithCut().begin(), ClipWithCut().begin() + 10);
  Clip clip = source;
  const std::vector<Report> reports =
      Steer(clip, [](int /*frame*/) { return Settings{.bitrate = 2000}; });
  const std::vector<Report> again = Steer(source, {.bitrate = 2000});
  for (int i = 0; i < 10; ++i) {
    EXPECT_SAME(clip[i], JpegRoundTrip(source[i], {.quality = reports[i].quality}));
    EXPECT_EQ(reports[i].quality, again[i].quality);
  }
}

TEST(RateControl, PinsTheQualityWhenTheTargetIsOutOfReach) {
  const Clip clip(ClipWithCut().begin(), ClipWithCut().begin() + kSettled);
  for (const Mode mode : {Mode::kJpeg, Mode::kMpeg2, Mode::kH264, Mode::kHevc}) {
    const Report starved = Steer(clip, {.mode = mode, .bitrate = 1}).back();
    EXPECT_EQ(starved.rate, RateStatus::kOutOfReach);
    EXPECT_LE(starved.quality, 1);
    const Report flooded = Steer(clip, {.mode = mode, .bitrate = 2000000000}).back();
    EXPECT_EQ(flooded.rate, RateStatus::kOutOfReach);
    EXPECT_EQ(flooded.quality, 100);
  }
}

}  // namespace
}  // namespace dctsim::test
