// The double-precision transforms, against published worked examples and the formula.

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <random>

#include "dctsim/transform.h"
#include "support/plain_coder.h"

namespace dctsim::test {
namespace {

constexpr std::array kEvaluations = {Evaluation::kRowsFirst, Evaluation::kColumnsFirst,
                                     Evaluation::kDirect};

template <class Formula>
Block EightByEight(Formula formula) {
  Block block;
  for (int i = 0; i < 64; ++i) block.push_back(formula(i / 8, i % 8));
  return block;
}

void ExpectNear(const Block& actual, const Block& expected, double tolerance) {
  ASSERT_EQ(actual.size(), expected.size());
  for (std::size_t i = 0; i < actual.size(); ++i) {
    ASSERT_NEAR(actual[i], expected[i], tolerance) << "at index " << i << " of " << actual.size();
  }
}

double Cosine(int n, int frequency, int sample) {
  return std::sqrt((frequency == 0 ? 1.0 : 2.0) / n) *
         std::cos(std::numbers::pi * frequency * (sample + 0.5) / n);
}

void ExpectWorkedExample(const Block& samples, const Block& rounded) {
  for (const Evaluation evaluation : kEvaluations) {
    Block block(64);
    ForwardDct(8, samples, block, evaluation);
    ExpectNear(block, rounded, 0.5);
    InverseDct(8, block, block, evaluation);
    ExpectNear(block, samples, 1e-10);
  }
  for (const Transform transform : {Transform::kLlm, Transform::kLlmCoarse, Transform::kChen}) {
    const Block restored = ThroughTransform(samples, {.transform = transform},
                                            [&](Block& block) { ExpectNear(block, rounded, 1); });
    ExpectNear(restored, samples, 1);
  }
}

TEST(Definition, GivesTheWorkedExampleOfARamp) {
  const Block edge = {56, -18, 0, -2, 0, -1, 0, 0};
  const Block samples = EightByEight([](int i, int j) { return i + j; });
  Block rounded = EightByEight([&](int i, int j) { return i * j == 0 ? edge[i + j] : 0; });
  ExpectWorkedExample(samples, rounded);
  InverseDct(8, rounded, rounded);
  ExpectNear(rounded, samples, 0.5);
}

TEST(Definition, GivesTheWorkedExampleOfASaddle) {
  ExpectWorkedExample(EightByEight([](int i, int j) { return 3 * i * j + j + 1; }),
                      {330,  -210, 0, -22, 0, -7, 0, -2,  //
                       -191, 125,  0, 13,  0, 4,  0, 1,   //
                       0,    0,    0, 0,   0, 0,  0, 0,   //
                       -20,  13,   0, 1,   0, 0,  0, 0,   //
                       0,    0,    0, 0,   0, 0,  0, 0,   //
                       -6,   4,    0, 0,   0, 0,  0, 0,   //
                       0,    0,    0, 0,   0, 0,  0, 0,   //
                       -2,   1,    0, 0,   0, 0,  0, 0});
}

// The example is in plain cosine sums, printed to two decimals.
TEST(Definition, GivesTheWorkedExampleOfThresholding) {
  Block block = {1, 0.5, 0.5, 1, 0.5, 0.5, 1, 0.5, 1, 0.5, 0.5, 1, 1, 1, 0.5, 1};
  const Block sums = {12.00, 0.00, 1.41, 0.00,  -0.65, -0.25, -0.08, 0.60,
                      0.71,  0.27, 0.50, -0.65, 0.27,  0.10,  1.12,  -0.25};
  ForwardDct(4, block, block);
  for (int i = 0; i < 16; ++i) {
    const double sum = block[i] / std::sqrt((i / 4 == 0 ? 0.25 : 0.5) * (i % 4 == 0 ? 0.25 : 0.5));
    EXPECT_NEAR(sum, sums[i], 0.0051) << i;
    if (std::abs(sum) < 0.26) block[i] = 0;
  }
  InverseDct(4, block, block);
  ExpectNear(block,
             {1.07, 0.48, 0.49, 0.96, 0.53, 0.57, 0.92, 0.48,  //
              0.97, 0.43, 0.58, 1.02, 0.93, 1.02, 0.51, 1.04},
             0.0051);
}

TEST(Definition, IsWhatTheFixedPointReferenceTransformRounds) {
  for (const int n : {4, 8, 16, 32}) {
    const Settings settings = {.transform = Transform::kReference,
                               .block_size = static_cast<BlockSize>(n)};
    Block impulse(static_cast<std::size_t>(n) * n);
    impulse[n + 2] = 255;  // Row 1, column 2.
    Block cosines;
    for (int k = 0; k < n * n; ++k) {
      cosines.push_back(255 * Cosine(n, k / n, 1) * Cosine(n, k % n, 2));
    }
    const Block restored = ThroughTransform(impulse, settings, [&](Block& block) {
      ExpectNear(block, cosines, 0.5 / (1 << kFractionBits) + 1e-9);
    });
    ExpectNear(restored, impulse, 0);
  }
}

TEST(Definition, EveryImpulseOfEveryLengthGivesItsCosines) {
  for (int n = 1; n <= 32; ++n) {
    for (int at = 0; at < n; ++at) {
      Block impulse(n);
      impulse[at] = 1;
      Block forward(n);
      Block inverse(n);
      ForwardDct1d(impulse, forward);
      InverseDct1d(impulse, inverse);
      for (int i = 0; i < n; ++i) {
        ASSERT_NEAR(forward[i], Cosine(n, i, at), 1e-13);
        ASSERT_NEAR(inverse[i], Cosine(n, at, i), 1e-13);
      }
    }
  }
}

TEST(Definition, EveryEvaluationOfEverySizeFollowsTheFormulaAndInverts) {
  std::minstd_rand random(3);
  for (int n = 1; n <= 32; ++n) {
    Block samples(static_cast<std::size_t>(n) * n);
    Block expected(samples.size());
    Block cosines(samples.size());
    for (int i = 0; i < n * n; ++i) {
      samples[i] = static_cast<double>(random() % 511) - 255;
      cosines[i] = Cosine(n, i / n, i % n);
    }
    for (int k = 0; k < n * n; ++k) {
      for (int i = 0; i < n * n; ++i) {
        expected[k] += samples[i] * cosines[k / n * n + i / n] * cosines[k % n * n + i % n];
      }
    }
    for (const Evaluation evaluation : kEvaluations) {
      Block block(samples.size());
      ForwardDct(n, samples, block, evaluation);
      ExpectNear(block, expected, 1e-9);
      InverseDct(n, block, block, evaluation);
      ExpectNear(block, samples, 1e-9);
    }
  }
}

}  // namespace
}  // namespace dctsim::test
