// The fixed-point transforms against the definition. Prints the errors in docs/accuracy.md.

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <numeric>

#include "dctsim/transform.h"
#include "support/plain_coder.h"
#include "support/variants.h"
#include "transform/chen-inl.h"

namespace dctsim::test {
namespace {

constexpr double kScale = 1 << kFractionBits;

using Samples = std::vector<std::int16_t>;
using Coefficients = std::vector<std::int32_t>;

Block Exact(int n, const Samples& samples) {
  Block block(samples.begin(), samples.end());
  ForwardDct(n, block, block);
  return block;
}

// The measures of IEEE 1180-1990, 3.3.
class Errors {
 public:
  explicit Errors(int length) : sums_(length), squares_(length) {}

  void Add(int index, double error) {
    peak_ = std::max(peak_, std::abs(error));
    sums_[index] += error;
    squares_[index] += error * error;
    blocks_ += index == 0 ? 1 : 0;
  }

  double peak() const { return peak_; }
  double worst_square() const { return Worst(squares_); }
  double mean_square() const { return Mean(squares_); }
  double worst_mean() const { return Worst(sums_); }
  double mean() const { return std::abs(Mean(sums_)); }

 private:
  double Worst(const Block& totals) const {
    return std::max(std::ranges::max(totals), -std::ranges::min(totals)) / blocks_;
  }
  double Mean(const Block& totals) const {
    return std::accumulate(totals.begin(), totals.end(), 0.0) / blocks_ /
           static_cast<double>(totals.size());
  }

  double peak_ = 0;
  double blocks_ = 0;
  Block sums_;
  Block squares_;
};

void AddForwardErrors(const Algorithm& algorithm, const Samples& samples, Errors& errors) {
  const Block exact = Exact(algorithm.n(), samples);
  Coefficients fixed(samples.size());
  ForwardDct(algorithm.transform, algorithm.size, samples, fixed);
  for (int i = 0; i < std::ssize(exact); ++i) errors.Add(i, fixed[i] / kScale - exact[i]);
}

// As IEEE 1180 has it: coefficients are rounded, and both results are rounded and clipped.
void AddInverseErrors(const Algorithm& algorithm, Block block, Errors& errors) {
  Coefficients fixed;
  const double limit = 256.0 * algorithm.n();
  for (double& value : block) {
    value = std::clamp(std::round(value), -limit, limit - 1);
    fixed.push_back(static_cast<std::int32_t>(value * kScale));
  }
  InverseDct(algorithm.n(), block, block);
  Samples samples(block.size());
  InverseDct(algorithm.transform, algorithm.size, fixed, samples);
  for (int i = 0; i < std::ssize(block); ++i) {
    errors.Add(i, std::clamp<double>(samples[i], -256, 255) -
                      std::clamp(std::round(block[i]), -256.0, 255.0));
  }
}

// The blocks of +-255 that drive each coefficient to its limits.
std::vector<Samples> ExtremeBlocks(int n) {
  std::vector<Samples> blocks;
  for (int k = 0; k < n * n; ++k) {
    const Block basis = BasisFunction(n, k);
    for (const int sign : {1, -1}) {
      Samples& block = blocks.emplace_back();
      for (const double value : basis) {
        block.push_back(static_cast<std::int16_t>(value * sign > 0 ? 255 : -255));
      }
    }
  }
  return blocks;
}

// A quarter of the finest step that any quantizer has.
constexpr double kForwardTolerance = 0.25;

TEST(Accuracy, EveryImpulseFollowsTheDefinition) {
  for (const Algorithm& algorithm : kFixedPointAlgorithms) {
    const int length = algorithm.n() * algorithm.n();
    Errors forward(length);
    Errors inverse(length);
    for (int at = 0; at < length; ++at) {
      for (const std::int16_t height : {std::int16_t{255}, std::int16_t{-256}}) {
        Samples impulse(length);
        impulse[at] = height;
        AddForwardErrors(algorithm, impulse, forward);
        AddInverseErrors(algorithm, {impulse.begin(), impulse.end()}, inverse);
      }
    }
    EXPECT_LE(forward.peak(), kForwardTolerance) << algorithm.name;
    EXPECT_LE(inverse.peak(), 1) << algorithm.name;
  }
}

TEST(Accuracy, ExtremeBlocksAreWithinOne) {
  for (const Algorithm& algorithm : kFixedPointAlgorithms) {
    Errors forward(algorithm.n() * algorithm.n());
    Errors inverse = forward;
    for (const Samples& block : ExtremeBlocks(algorithm.n())) {
      AddForwardErrors(algorithm, block, forward);
      AddInverseErrors(algorithm, Exact(algorithm.n(), block), inverse);
    }
    EXPECT_LE(forward.peak(), 1) << algorithm.name;
    // The coarse constants are off by up to 0.4%, which at +-255 is a whole unit for each pass.
    EXPECT_LE(inverse.peak(), algorithm.transform == Transform::kLlmCoarse ? 2 : 1)
        << algorithm.name;
  }
}

TEST(Accuracy, ChenNeedsNoMoreThan32Bits) {
  for (Samples samples : ExtremeBlocks(8)) {
    Square<std::int32_t, 8> block;
    for (int i = 0; i < 64; ++i) block[i / 8][i % 8] = samples[i];
    Coefficients wide(64);
    HWY_NAMESPACE::Chen::Forward(block);
    ForwardDct(Transform::kChen, BlockSize::k8, samples, wide);
    for (int i = 0; i < 64; ++i) ASSERT_EQ(block[i / 8][i % 8], wide[i]);
    HWY_NAMESPACE::Chen::Inverse(block);
    InverseDct(Transform::kChen, BlockSize::k8, wide, samples);
    for (int i = 0; i < 64; ++i) ASSERT_EQ(block[i / 8][i % 8], samples[i]);
  }
}

TEST(Accuracy, TheLargestInputsSaturateInsteadOfOverflowing) {
  for (const Algorithm& algorithm : kFixedPointAlgorithms) {
    Samples samples(static_cast<std::size_t>(algorithm.n()) * algorithm.n(), INT16_MIN);
    Coefficients coefficients(samples.size());
    ForwardDct(algorithm.transform, algorithm.size, samples, coefficients);
    EXPECT_NEAR(coefficients[0] / kScale / algorithm.n(), INT16_MIN, 2) << algorithm.name;
    std::ranges::fill(coefficients, INT32_MAX);
    InverseDct(algorithm.transform, algorithm.size, coefficients, samples);
    EXPECT_EQ(samples[0], INT16_MAX) << algorithm.name;
  }
}

// IEEE 1180-1990, 3.2, with the generator of its annex.
template <class Visitor>
void ForEachIeeeBlock(int n, int low, int high, int sign, Visitor visit) {
  std::uint32_t state = 1;
  Samples block(static_cast<std::size_t>(n) * n);
  for (int count = 0; count < std::min(10000, 640000 / (n * n)); ++count) {
    for (std::int16_t& sample : block) {
      state = state * 1103515245 + 12345;
      const double unit = (state & 0x7FFFFFFE) / static_cast<double>(0x7FFFFFFF);
      sample = static_cast<std::int16_t>(sign * (static_cast<int>(unit * (low + high + 1)) - low));
    }
    visit(block);
  }
}

TEST(Accuracy, LlmAndChenPassIeee1180) {
  for (const Algorithm& algorithm : {kFixedPointAlgorithms[0], kFixedPointAlgorithms[2]}) {
    for (const auto& [low, high] : {std::pair{256, 255}, {5, 5}, {300, 300}}) {
      for (const int sign : {1, -1}) {
        SCOPED_TRACE(testing::Message()
                     << algorithm.name << ", range " << low << ", sign " << sign);
        Errors errors(64);
        ForEachIeeeBlock(8, low, high, sign, [&](const Samples& block) {
          AddInverseErrors(algorithm, Exact(8, block), errors);
        });
        EXPECT_LE(errors.peak(), 1);
        EXPECT_LE(errors.worst_square(), 0.06);
        EXPECT_LE(errors.mean_square(), 0.02);
        EXPECT_LE(errors.worst_mean(), 0.015);
        EXPECT_LE(errors.mean(), 0.0015);
      }
    }
    Samples samples(64, 1);
    InverseDct(algorithm.transform, algorithm.size, Coefficients(64), samples);
    EXPECT_EQ(samples, Samples(64));
  }
}

TEST(Accuracy, RandomBlocksFollowTheDefinition) {
  std::puts("transform: forward peak, forward RMS, inverse peak, inverse mean square");
  for (const Algorithm& algorithm : kFixedPointAlgorithms) {
    Errors forward(algorithm.n() * algorithm.n());
    Errors inverse = forward;
    ForEachIeeeBlock(algorithm.n(), 256, 255, 1, [&](const Samples& block) {
      AddForwardErrors(algorithm, block, forward);
      AddInverseErrors(algorithm, Exact(algorithm.n(), block), inverse);
    });
    std::printf("%s: %.2f, %.3f, %.0f, %.4f\n", algorithm.name, forward.peak(),
                std::sqrt(forward.mean_square()), inverse.peak(), inverse.mean_square());
    EXPECT_LE(std::sqrt(forward.mean_square()), 1 / kScale) << algorithm.name;
    EXPECT_LE(forward.peak(), 0.5) << algorithm.name;
    EXPECT_LE(inverse.peak(), 1) << algorithm.name;
    if (algorithm.transform == Transform::kLlmCoarse) {
      EXPECT_NEAR(inverse.mean_square(), 0.09, 0.02);  // The published figure.
    } else {
      EXPECT_LE(inverse.mean_square(), 0.06) << algorithm.name;
    }
  }
}

}  // namespace
}  // namespace dctsim::test
