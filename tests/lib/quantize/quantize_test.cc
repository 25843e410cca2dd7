// The rules, the steps and the zigzag order.

#include "dctsim/quantize.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/libjpeg.h"

// From libjpeg: the zigzag order of ITU-T T.81, figure 5.
extern "C" const int jpeg_natural_order[];

namespace dctsim::test {
namespace {

void ExpectQuantized(Rule rule, double coefficient, double step, int level, double value) {
  for (const int sign : {1, -1}) {
    const Quantized result = Quantize(rule, sign * coefficient, step);
    EXPECT_EQ(result.level, sign * level) << coefficient;
    EXPECT_EQ(result.value, sign * value) << coefficient;
  }
}

TEST(Quantize, NearestSendsTiesAwayFromZero) {
  ExpectQuantized(Rule::kNearest, 7.9, 16, 0, 0);
  ExpectQuantized(Rule::kNearest, 8, 16, 1, 16);
  ExpectQuantized(Rule::kNearest, 40, 16, 3, 48);
  ExpectQuantized(Rule::kNearest, 1000, INFINITY, 0, 0);
}

TEST(Quantize, ThresholdKeepsWhatReachesTheStepAsItIs) {
  ExpectQuantized(Rule::kThreshold, 15.9, 16, 0, 0);
  ExpectQuantized(Rule::kThreshold, 16, 16, 16, 16);
  ExpectQuantized(Rule::kThreshold, 20.25, 16, 20, 20.25);
}

// With quantiser_scale = 2 * qscale, ISO/IEC 13818-2, 7.4.2.3 reconstructs
// (2 * level + k) * weight * quantiser_scale / 32, truncated, where k is 1 for non-intra blocks.
TEST(Quantize, Mpeg2ReconstructsAsTheStandardSays) {
  const double intra_step = 19 * 3 / 8.0;
  ExpectQuantized(Rule::kMpeg2Intra, 4.4, intra_step, 0, 0);
  ExpectQuantized(Rule::kMpeg2Intra, 4.5, intra_step, 1, 7);
  ExpectQuantized(Rule::kMpeg2Intra, 36, intra_step, 5, 35);
  ExpectQuantized(Rule::kMpeg2NonIntra, 5.9, 6, 0, 0);
  ExpectQuantized(Rule::kMpeg2NonIntra, 17.9, 6, 2, 15);
  EXPECT_EQ(Quantize(Rule::kMpeg2NonIntra, 2040, 60).value, 2047);
  EXPECT_EQ(Quantize(Rule::kMpeg2NonIntra, -2040, 60).value, -2048);
}

TEST(Steps, JpegHasThoseOfLibjpegAtEveryQuality) {
  for (int quality = 0; quality <= 100; ++quality) {
    EXPECT_TRUE(
        std::ranges::equal(Steps({.quality = quality}, Component::kLuma), JpegSteps(quality, 0)))
        << quality;
    EXPECT_TRUE(std::ranges::equal(Steps({.chroma_quality = quality}, Component::kChroma),
                                   JpegSteps(quality, 1)))
        << quality;
  }
}

TEST(Steps, OtherSizesTakeTheStepOfTheSameFrequency) {
  const Table base = JpegSteps(50, 0);
  for (const int n : {4, 16, 32}) {
    const std::vector<double> steps =
        Steps({.block_size = static_cast<BlockSize>(n)}, Component::kLuma);
    ASSERT_EQ(std::ssize(steps), n * n);
    for (int i = 0; i < 64; ++i) {
      if (i / 8 * n % 8 != 0 || i % 8 * n % 8 != 0) continue;
      EXPECT_EQ(steps[i / 8 * n / 8 * n + i % 8 * n / 8], base[i]) << n;
    }
  }
}

// JPEG's first luma step is 16 too.
TEST(Steps, UniformAndThresholdHaveOneStepOnLibjpegsScale) {
  for (const Mode mode : {Mode::kUniform, Mode::kThreshold}) {
    for (int quality = 0; quality <= 100; ++quality) {
      EXPECT_EQ(Steps({.quality = quality, .mode = mode}, Component::kChroma),
                std::vector<double>(64, JpegSteps(quality, 0)[0]));
    }
  }
}

TEST(Steps, Mpeg2ScalesItsMatrixButNotItsDc) {
  Settings settings = {.mode = Mode::kMpeg2, .block_size = BlockSize::k32, .qscale = 4};
  std::vector<double> steps = Steps(settings, Component::kChroma);
  ASSERT_EQ(steps.size(), 64U);
  EXPECT_EQ(steps[0], 8);
  EXPECT_EQ(steps[63], 83 * 4 / 8.0);
  settings.luma_table.emplace().fill(100);
  EXPECT_EQ(Steps(settings, Component::kLuma)[63], 50);
}

TEST(Steps, CoefficientsKeepsTheStartOfTheZigzagInEveryMode) {
  for (const Mode mode : {Mode::kJpeg, Mode::kMpeg2, Mode::kUniform, Mode::kThreshold}) {
    const std::vector<double> steps = Steps({.mode = mode, .coefficients = 11}, Component::kLuma);
    for (int k = 0; k < 64; ++k) EXPECT_EQ(std::isinf(steps[jpeg_natural_order[k]]), k >= 11);
  }
}

TEST(Zigzag, IsJpegsAtEight) {
  EXPECT_EQ(ZigzagOrder(8), std::vector<int>(jpeg_natural_order, jpeg_natural_order + 64));
}

TEST(Zigzag, WalksEveryCoefficientOfEverySizeFromNeighbourToNeighbour) {
  for (int n = 1; n <= 32; ++n) {
    std::vector<int> order = ZigzagOrder(n);
    for (int k = 1; k < n * n; ++k) {
      const int down = order[k] / n - order[k - 1] / n;
      const int right = order[k] % n - order[k - 1] % n;
      ASSERT_TRUE(std::abs(down) <= 1 && std::abs(right) <= 1 && down + right >= 0) << n;
    }
    std::vector<int> all(static_cast<std::size_t>(n) * n);
    std::iota(all.begin(), all.end(), 0);
    std::ranges::sort(order);
    EXPECT_EQ(order, all);
  }
}

}  // namespace
}  // namespace dctsim::test
