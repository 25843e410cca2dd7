// Sharing a frame among the plugin's threads changes nothing. Also runs under ThreadSanitizer.

#include "support/expect.h"
#include "support/patterns.h"
#include "workers.h"

namespace dctsim::test {
namespace {

// With U and V interleaved, since they then share bytes.
std::vector<double> Code(Clip clip, const Settings& settings, const ParallelFor& parallel_for) {
  Simulator simulator;
  std::vector<double> outcome;
  for (Image& image : clip) {
    std::vector<std::uint8_t> both(2 * image.planes[1].samples.size());
    for (std::size_t i = 0; i < both.size(); ++i) both[i] = image.planes[1 + i % 2].samples[i / 2];
    FrameView view = image.View();
    for (int p = 1; p < 3; ++p) {
      PlaneView& plane = view.planes[p];
      plane = {&both[p - 1], plane.width, plane.height, 2 * plane.stride, 2};
    }
    const Measurement m = simulator.Process(view, settings, parallel_for).measurement.value();
    outcome.insert(outcome.end(), {m.psnr, m.zero_fraction, static_cast<double>(m.bits)});
    outcome.insert(outcome.end(), image.planes[0].samples.begin(), image.planes[0].samples.end());
    outcome.insert(outcome.end(), both.begin(), both.end());
  }
  return outcome;
}

TEST(Threads, GiveTheSameBytesAndFiguresInAnyNumberAndOrder) {
  const Clip clip = MovingTexture(1030, 1031, 3);
  for (Settings settings : {Settings{}, Settings{.block_size = BlockSize::k32, .grid_y = 7},
                            Settings{.mode = Mode::kMpeg2, .grid_x = 3, .grid_y = 9},
                            Settings{.mode = Mode::kMpeg2, .field_mode = FieldMode::kField}}) {
    settings.measure = true;
    const std::vector<double> expected = Code(clip, settings, {});
    plugin::Workers workers;
    for (const int threads : {7, 2}) {
      int calls = 0;
      EXPECT_TRUE(expected == Code(clip, settings,
                                   [&](int count, const auto& task) {
                                     ++calls;
                                     workers.Run(threads, count, task);
                                   }))
          << threads << " threads, " << Describe(settings);
      EXPECT_GT(calls, 0);
    }
    EXPECT_TRUE(expected == Code(clip, settings,
                                 [](int count, const auto& task) {
                                   while (count-- > 0) task(count);
                                 }))
        << Describe(settings);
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
