// Sharing a frame among the plugin's threads changes nothing. Also runs under ThreadSanitizer.

#include <functional>

#include "support/expect.h"
#include "support/patterns.h"
#include "support/rgb.h"
#include "support/simulate.h"
#include "workers.h"

namespace dctsim::test {
namespace {

struct Outcome {
  Clip clip;  // With U and V interleaved in plane 1, so that they share bytes.
  std::vector<Report> reports = {};
};

Outcome CodeRgb(const Clip& source, const Settings& settings, const ParallelFor& parallel_for) {
  Simulator simulator;
  Outcome outcome = {source};
  for (Image& image : outcome.clip) {
    const PackedRgb packed(image, {.step = 4});
    outcome.reports.push_back(simulator.ProcessRgb(packed.view(), settings, parallel_for));
    image = packed.Unpack();
  }
  return outcome;
}

Outcome CodeNv12(const Clip& source, const Settings& settings, const ParallelFor& parallel_for) {
  Simulator simulator;
  Outcome outcome = {source};
  for (Image& image : outcome.clip) {
    FrameView view = image.View();
    Plane both(2 * image.planes[1].width, image.planes[1].height);
    for (std::size_t i = 0; i < both.samples.size(); ++i) {
      both.samples[i] = image.planes[1 + i % 2].samples[i / 2];
    }
    for (int p = 1; p < 3; ++p) {
      view.planes[p] = {&both.samples[p - 1], both.width / 2, both.height, both.width, 2};
    }
    outcome.reports.push_back(simulator.Process(view, settings, parallel_for));
    image.planes[1] = both;
  }
  return outcome;
}

using Code = decltype(CodeRgb)*;

// Calls check(code, clip, settings) for each way of cutting up a frame.
void ForEachCase(const std::function<void(Code, const Clip&, const Settings&)>& check) {
  const auto measured = [&](Code code, const Clip& clip, Settings settings) {
    settings.measure = true;
    SCOPED_TRACE((code == CodeRgb ? "RGB, " : "NV12, ") + Describe(settings));
    check(code, clip, settings);
  };
  const Clip yuv = MovingTexture(1030, 1031, 3);
  for (const Settings& settings :
       {Settings{}, Settings{.block_size = BlockSize::k32, .grid_y = 7},
        Settings{.mode = Mode::kMpeg2, .grid_x = 3, .grid_y = 9},
        Settings{.mode = Mode::kMpeg2, .field_mode = FieldMode::kField},
        Settings{.mode = Mode::kH264, .grid_x = 3, .grid_y = 9},
        Settings{.mode = Mode::kH264, .field_mode = FieldMode::kField, .qp = 20},
        Settings{.mode = Mode::kWebp, .preset = Preset::kFast},
        Settings{.mode = Mode::kWebp, .preset = Preset::kSlow},
        Settings{.mode = Mode::kMpeg4, .grid_x = 3, .grid_y = 9},
        Settings{.mode = Mode::kHevc, .grid_x = 3, .grid_y = 9},
        Settings{.mode = Mode::kHevc, .field_mode = FieldMode::kField, .qp = 20}}) {
    measured(CodeNv12, yuv, settings);
  }
  // Only the chroma calls for the last macroblocks, which start a band.
  const Clip overhung = MovingTexture(515, 313, 3);
  for (const Mode mode : {Mode::kMpeg2, Mode::kMpeg4}) {
    for (const int grid_y : {9, 25}) {
      measured(CodeNv12, overhung, {.mode = mode, .grid_x = 3, .grid_y = grid_y});
    }
  }
  const Clip rgb = MovingTexture(301, 3501, 2, ChromaFormat::k444);
  for (const Settings& settings : {Settings{}, Settings{.block_size = BlockSize::k32, .grid_y = 1},
                                   Settings{.grid_y = 11, .field_mode = FieldMode::kField},
                                   Settings{.grid_y = 5, .subsampling = ChromaFormat::k422},
                                   Settings{.mode = Mode::kMpeg2}, Settings{.mode = Mode::kH264}}) {
    measured(CodeRgb, rgb, settings);
  }
}

Outcome CodeInTasks(Code code, const Clip& clip, const Settings& settings,
                    const ParallelFor& parallel_for) {
  int calls = 0;
  Outcome outcome = code(clip, settings, [&](int count, const auto& task) {
    ++calls;
    parallel_for(count, task);
  });
  EXPECT_GT(calls, 0);
  return outcome;
}

void ExpectSame(const Outcome& actual, const Outcome& expected, const char* how) {
  SCOPED_TRACE(how);
  EXPECT_SAME(actual.clip, expected.clip);
  EXPECT_EQ(FiguresOf(actual.reports), FiguresOf(expected.reports));
}

TEST(Threads, GiveTheSameBytesAndFiguresInAnyNumber) {
  frontend::Workers workers;
  ForEachCase([&](Code code, const Clip& clip, const Settings& settings) {
    ExpectSame(CodeInTasks(code, clip, settings, workers.For(7)),
               CodeInTasks(code, clip, settings, workers.For(2)), "7 threads against 2");
  });
}

TEST(Threads, GiveWhatOneDoesInAnyOrder) {
  frontend::Workers workers;
  const ParallelFor backwards = [](int count, const auto& task) {
    while (count-- > 0) task(count);
  };
  ForEachCase([&](Code code, const Clip& clip, const Settings& settings) {
    const Outcome expected = code(clip, settings, {});
    ExpectSame(CodeInTasks(code, clip, settings, workers.For(2)), expected, "2 threads");
    ExpectSame(CodeInTasks(code, clip, settings, backwards), expected, "backwards");
  });
}

TEST(Threads, AreLeftAloneForASmallFrame) {
  Image image(320, 240);
  bool called = false;
  Simulator().Process(image.View(), {},
                      [&](int /*count*/, const auto& /*task*/) { called = true; });
  EXPECT_FALSE(called);
}

}  // namespace
}  // namespace dctsim::test
