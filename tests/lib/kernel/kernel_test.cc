// The SIMD kernels against plain code, and against each other.

#include <algorithm>
#include <cmath>
#include <numeric>

#include "dctsim/quantize.h"
#include "dctsim/transform.h"
#include "support/expect.h"
#include "support/patterns.h"
#include "support/plain_coder.h"
#include "support/property.h"
#include "support/simulate.h"
#include "support/variants.h"

namespace dctsim::test {
namespace {

// ISO/IEC 13818-2, 7.4.4.
void ControlMismatch(Block& block) {
  if (std::fmod(std::accumulate(block.begin(), block.end(), 0.0), 2) != 0) return;
  block[63] += std::fmod(block[63], 2) != 0 ? -1 : 1;
}

void QuantizeIntra(const Settings& settings, const Block& steps, Block& block) {
  for (std::size_t i = 0; i < block.size(); ++i) {
    Rule rule = settings.mode == Mode::kThreshold ? Rule::kThreshold : Rule::kNearest;
    if (settings.mode == Mode::kMpeg2 && i > 0) rule = Rule::kMpeg2Intra;
    block[i] = Quantize(rule, block[i], steps[i]).value;
    // The 32x32 kernel's inverse takes two fraction bits.
    if (block.size() == 1024) block[i] = std::nearbyint(4 * block[i]) / 4;
  }
  if (settings.mode == Mode::kMpeg2) ControlMismatch(block);
}

Image CodePlainly(Image image, const Settings& settings) {
  for (int p = 0; p < image.plane_count(); ++p) {
    const Block steps = Steps(settings, p == 0 ? Component::kLuma : Component::kChroma);
    image.planes[p] = CodeBlocks(
        image.planes[p], static_cast<int>(settings.block_size), [&](const Block& samples) {
          return ThroughTransform(samples, settings,
                                  [&](Block& block) { QuantizeIntra(settings, steps, block); });
        });
  }
  return image;
}

// As MPEG-2's non-intra blocks, with a prediction of 128.
Plane CodeAfterGrey(const Plane& plane, const Settings& settings) {
  return CodeBlocks(plane, 8, [&](const Block& samples) {
    return ThroughTransform(samples, settings, [&](Block& block) {
      for (double& value : block) {
        value = Quantize(Rule::kMpeg2NonIntra, value, 2 * settings.qscale).value;
      }
      if (block != Block(64)) ControlMismatch(block);
    });
  });
}

// One block for each frequency and sign, of 0 and 255, that drives that coefficient to its limit.
Image ExtremeImage(int n) {
  const int count = std::min(n, 8);
  Image image(2 * count * n, count * n, ChromaFormat::kGray);
  for (int k = 0; k < count * count; ++k) {
    const Block basis = BasisFunction(n, (k / count * n + k % count) * (n / count));
    for (int i = 0; i < n * n; ++i) {
      const int x = k % count * 2 * n + i % n;
      const int y = k / count * n + i / n;
      image.planes[0].at(x, y) = basis[i] > 0 ? 255 : 0;
      image.planes[0].at(x + n, y) = basis[i] > 0 ? 0 : 255;
    }
  }
  return image;
}

TEST(Kernel, EveryTargetMatchesThePlainTransformsAndRules) {
  for (Settings settings : IntegerKernels()) {
    const Clip images = {Generate(Pattern::kTexture, 150, 70),
                         Generate(Pattern::kBinaryNoise, 67, 35),
                         ExtremeImage(static_cast<int>(settings.block_size))};
    for (const auto& [quality, coefficients] : {std::pair{1, 0}, {30, 0}, {77, 10}, {100, 0}}) {
      settings.quality = quality;
      settings.coefficients = coefficients;
      for (const Image& image : images) {
        const Image expected = CodePlainly(image, settings);
        ForEachTarget(
            [&] { ASSERT_SAME(Simulate(image, settings), expected) << Describe(settings); });
      }
    }
  }
}

// The kernel leaves out the last columns where their energy proves them zero. The proof is
// tightest for a block that is one cosine. So a whole tile gets the one with its column's least
// step, at amplitudes that close in on the edge of the dead zone from below.
TEST(Kernel, BlocksAtTheEdgeOfTheEnergyBoundKeepTheirLevels) {
  std::array<int, 2> outcomes = {};
  EXPECT_TRUE(rc::check([&] {
    const ScopedTarget target(*rc::gen::elementOf(SimdTargets()));
    const auto [mode, edge] =
        *rc::gen::element(std::pair{Mode::kJpeg, 0.5}, std::pair{Mode::kUniform, 0.5},
                          std::pair{Mode::kThreshold, 1.0}, std::pair{Mode::kMpeg2, 0.625});
    const Settings settings = {.quality = AnyOf(1, 100), .mode = mode};
    const Block steps = Steps(settings, Component::kLuma);
    const int column = AnyOf(2, 7);
    int index = column + 8 * AnyOf(0, 7);
    for (int i = column; i < 64; i += 8) index = steps[i] < steps[index] ? i : index;
    const Block basis = BasisFunction(8, index);
    const double amplitude = (steps[index] * edge + AnyOf(-8, 6) / 16.0) * (2 * AnyOf(0, 1) - 1);

    Image image(64, 16, ChromaFormat::kGray);
    const Plane dither =
        Generate(Pattern::kNoise, 8, 8, ChromaFormat::kGray, AnyOf(1, 1000)).planes[0];
    for (int y = 0; y < 16; ++y) {
      for (int x = 0; x < 64; ++x) {
        image.planes[0].at(x, y) = static_cast<std::uint8_t>(
            128.25 + dither.at(x % 8, y % 8) / 512.0 + amplitude * basis[y % 8 * 8 + x % 8]);
      }
    }
    RC_LOG() << Describe(settings) << ", index " << index << ", amplitude " << amplitude;
    const Image expected = CodePlainly(image, settings);
    ++outcomes[expected.planes[0] == Plane(64, 16, expected.planes[0].at(0, 0)) ? 0 : 1];
    RC_ASSERT(Difference(Simulate(image, settings), expected).empty());
  }));
  EXPECT_GT(std::ranges::min(outcomes), 20) << "the blocks must fall on both sides of the edge";
}

// After a flat grey I-frame every vector predicts 128, and noise around 128 gains nothing from
// being coded intra. So the second frame is all non-intra blocks with a known residual.
TEST(Kernel, PredictedBlocksMatchThePlainNonIntraRule) {
  const Image flat(96, 48, ChromaFormat::k420, 128);
  for (Settings settings : IntegerKernels()) {
    if (settings.mode != Mode::kMpeg2) continue;
    for (const int qscale : {2, 7, 31}) {
      settings.qscale = qscale;
      Image noise = Generate(Pattern::kNoise, 96, 48);
      Image expected = noise;
      for (int p = 0; p < 3; ++p) {
        // Mirrored pairs keep the mean at 128. Faint columns leave some blocks uncoded.
        for (std::size_t i = 0; i < noise.planes[p].samples.size(); i += 2) {
          const int offset = (noise.planes[p].samples[i] - 128) * qscale / (i % 48 < 16 ? 200 : 32);
          noise.planes[p].samples[i] = static_cast<std::uint8_t>(128 + offset);
          noise.planes[p].samples[i + 1] = static_cast<std::uint8_t>(128 - offset);
        }
        expected.planes[p] = CodeAfterGrey(noise.planes[p], settings);
      }
      ForEachTarget([&] {
        ASSERT_SAME(Simulate(Clip{flat, noise}, settings)[1], expected) << Describe(settings);
      });
    }
  }
}

// The kernel takes only the sums of a residual's rows where they are nearly flat. So all rows get a
// brightness of their own, and one block also a cosine across them, near the edge of the dead zone.
TEST(Kernel, AResidualAtTheEdgeOfFlatnessKeepsItsLevels) {
  std::array<int, 2> outcomes = {};
  EXPECT_TRUE(rc::check([&] {
    const ScopedTarget target(*rc::gen::elementOf(SimdTargets()));
    const Settings settings = {.mode = Mode::kMpeg2, .qscale = AnyOf(8, 31)};
    const Image grey(64, 16, ChromaFormat::kGray, 128);
    Image image = grey;
    for (int y = 0; y < 8; ++y) {
      for (int x = 0; x < 64; x += 8) {
        const int offset = AnyOf(-12, 12);
        std::fill_n(&image.planes[0].at(x, y), 8, 128 + offset);
        std::fill_n(&image.planes[0].at(x, 15 - y), 8, 128 - offset);
      }
    }
    const Plane without = CodeAfterGrey(image.planes[0], settings);

    const Block basis = BasisFunction(8, AnyOf(1, 7) + 8 * AnyOf(0, 7));
    const double amplitude = 2 * settings.qscale * (1 + AnyOf(-6, 6) / 100.0);
    const int left = 8 * AnyOf(0, 7);
    const int top = 8 * AnyOf(0, 1);
    for (int i = 0; i < 64; ++i) {
      std::uint8_t& sample = image.planes[0].at(left + i % 8, top + i / 8);
      sample = static_cast<std::uint8_t>(sample + std::lround(amplitude * basis[i]));
    }
    const Plane expected = CodeAfterGrey(image.planes[0], settings);
    ++outcomes[expected == without ? 0 : 1];
    RC_LOG() << Describe(settings) << ", amplitude " << amplitude << " at " << left << ", " << top;
    RC_ASSERT(Simulate(Clip{grey, image}, settings)[1].planes[0] == expected);
  }));
  EXPECT_GT(std::ranges::min(outcomes), 20) << "the blocks must fall on both sides of the edge";
}

// With an odd grid, the chroma can call for a macroblock that has no luma. Where a tile ends
// differs from target to target.
TEST(Kernel, EveryTargetCodesAMacroblockPastTheLumaAlike) {
  for (const Mode mode : {Mode::kMpeg2, Mode::kMpeg4}) {
    for (const int width : {21, 37, 53, 69}) {
      const Clip clip = MovingTexture(width, 40, 4);
      const Settings settings = {.quality = 70, .mode = mode, .grid_x = 5, .measure = true};
      std::vector<Report> expected_reports;
      const Clip expected = Simulate(clip, settings, &expected_reports);
      ForEachTarget([&] {
        std::vector<Report> reports;
        EXPECT_SAME(Simulate(clip, settings, &reports), expected) << width;
        EXPECT_EQ(FiguresOf(reports), FiguresOf(expected_reports)) << width;
      });
    }
  }
}

TEST(Kernel, EveryTargetGivesTheSameBytesAndFiguresWhetherMeasuringOrNot) {
  int round = 0;
  for (Settings settings : IntegerCoders()) {
    for (const ChromaFormat chroma : kChromaFormats) {
      ++round;
      settings.quality = round * 37 % 101;
      settings.grid_x = round % 3 == 0 ? round % 32 : 0;
      settings.grid_y = round % 5 == 0 ? round % 32 : 0;
      settings.field_mode = round % 7 < 2 ? FieldMode::kField : FieldMode::kAuto;
      const Clip clip =
          MovingTexture(90 + round, 30 + round % 50, IsVideo(settings.mode) ? 4 : 1, chroma);
      settings.measure = false;
      const Clip expected = Simulate(clip, settings);
      settings.measure = true;
      std::vector<Report> best;
      Simulate(clip, settings, &best);
      ForEachTarget([&] {
        std::vector<Report> reports;
        ASSERT_SAME(Simulate(clip, settings, &reports), expected) << Describe(settings);
        ASSERT_EQ(FiguresOf(reports), FiguresOf(best)) << Describe(settings);
      });
    }
  }
}

}  // namespace
}  // namespace dctsim::test
