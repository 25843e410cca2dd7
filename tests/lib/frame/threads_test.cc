// Sharing a frame among the plugin's threads changes nothing. Also runs under ThreadSanitizer.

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

void ExpectSameOnThreads(decltype(CodeRgb)* code, const Clip& clip, Settings settings) {
  settings.measure = true;
  const Outcome expected = code(clip, settings, {});
  const auto expect_same = [&](const std::string& how, const ParallelFor& parallel_for) {
    SCOPED_TRACE(how + ", " + Describe(settings));
    int calls = 0;
    const Outcome actual = code(clip, settings, [&](int count, const auto& task) {
      ++calls;
      parallel_for(count, task);
    });
    EXPECT_GT(calls, 0);
    EXPECT_SAME(actual.clip, expected.clip);
    EXPECT_EQ(FiguresOf(actual.reports), FiguresOf(expected.reports));
  };
  frontend::Workers workers;
  for (const int threads : {7, 2}) {
    expect_same(std::to_string(threads) + " threads",
                [&](int count, const auto& task) { workers.Run(threads, count, task); });
  }
  expect_same("backwards", [](int count, const auto& task) {
    while (count-- > 0) task(count);
  });
}

TEST(Threads, GiveTheSameBytesAndFiguresInAnyNumberAndOrder) {
  const Clip clip = MovingTexture(1030, 1031, 3);
  for (const Settings& settings :
       {Settings{}, Settings{.block_size = BlockSize::k32, .grid_y = 7},
        Settings{.mode = Mode::kMpeg2, .grid_x = 3, .grid_y = 9},
        Settings{.mode = Mode::kMpeg2, .field_mode = FieldMode::kField},
        Settings{.mode = Mode::kH264, .grid_x = 3, .grid_y = 9},
        Settings{.mode = Mode::kH264, .field_mode = FieldMode::kField, .qp = 20},
        Settings{.mode = Mode::kWebp}, Settings{.mode = Mode::kMpeg4, .grid_x = 3, .grid_y = 9},
        Settings{.mode = Mode::kHevc, .grid_x = 3, .grid_y = 9},
        Settings{.mode = Mode::kHevc, .field_mode = FieldMode::kField, .qp = 20}}) {
    ExpectSameOnThreads(CodeNv12, clip, settings);
  }
}

TEST(Threads, GiveTheSameRgbToo) {
  const Clip clip = MovingTexture(301, 3501, 2, ChromaFormat::k444);
  for (const Settings& settings : {Settings{}, Settings{.block_size = BlockSize::k32, .grid_y = 1},
                                   Settings{.grid_y = 11, .field_mode = FieldMode::kField},
                                   Settings{.grid_y = 5, .subsampling = ChromaFormat::k422},
                                   Settings{.mode = Mode::kMpeg2}, Settings{.mode = Mode::kH264}}) {
    ExpectSameOnThreads(CodeRgb, clip, settings);
  }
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
