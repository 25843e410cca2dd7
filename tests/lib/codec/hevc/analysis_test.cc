// The encoder's measures against plain code. The witness vouches for the standard's routines.

#include "codec/hevc/encoder/analysis.h"

#include <cmath>
#include <numbers>
#include <random>

#include "support/expect.h"
#include "support/property.h"

namespace dctsim::test {
namespace {

using hevc::kStride;

// With a row to spare.
std::array<hevc::Samples, 2> AnySamples() {
  std::array<hevc::Samples, 2> samples = {};
  const int low = AnyOf(0, 255);
  const int span = AnyOf(1, 256 - low);
  std::mt19937 random(AnyOf(0, 1 << 20));
  for (std::uint8_t& sample : samples[0]) sample = low + random() % span;
  return samples;
}

template <class Term>
int SumOver(int side, const Term& term) {
  int sum = 0;
  for (int i = 0; i < side * side; ++i) sum += term(i / side * kStride + i % side);
  return sum;
}

TEST(HevcAnalysis, ErrorsEnergiesAndGrainsAreThePlainSums) {
  EXPECT_TRUE(rc::check([] {
    const auto a = AnySamples();
    const auto b = AnySamples();
    const auto error = [&](int side, std::ptrdiff_t first) {
      return SumOver(side, [&](auto i) {
        return (a[0][first + i] - b[0][first + i]) * (a[0][first + i] - b[0][first + i]);
      });
    };
    const auto across = [&](auto i) {
      return a[0][i + 1] + a[0][i + kStride + 1] - a[0][i] - a[0][i + kStride];
    };
    const auto down = [&](auto i) {
      return a[0][i + kStride] + a[0][i + kStride + 1] - a[0][i] - a[0][i + 1];
    };
    ForEachTarget([&] {
      const hevc::Analysis& analysis = hevc::ChooseAnalysis(Target::Choose());
      for (const int side : {4, 8, 16, 32}) {
        RC_ASSERT(analysis.squared_error(a[0].data(), b[0].data(), side) == error(side, 0));
      }
      const std::array cells = {error(8, 0), error(8, 8), error(8, 8 * kStride),
                                error(8, 8 * kStride + 8)};
      RC_ASSERT(analysis.cell_errors(a[0].data(), b[0].data()) == cells);
      for (const int side : {8, 16}) {
        const std::array<int, 4> energies = analysis.energies(a[0].data(), side);
        for (int quarter = 0; quarter < 4; ++quarter) {
          const std::uint8_t* const own = &a[0][side * (quarter / 2 * kStride + quarter % 2)];
          const double mean = SumOver(side, [&](auto i) { return own[i]; }) / (1.0 * side * side);
          const double energy =
              SumOver(side, [&](auto i) { return own[i] * own[i]; }) - mean * mean * side * side;
          RC_ASSERT(std::abs(energies[quarter] - energy) < 1);
        }
      }
      const hevc::Grain grain = analysis.grain(a[0].data());
      RC_ASSERT(grain.across == SumOver(7, [&](auto i) { return across(i) * across(i); }));
      RC_ASSERT(grain.down == SumOver(7, [&](auto i) { return down(i) * down(i); }));
      RC_ASSERT(grain.mixed == SumOver(7, [&](auto i) { return across(i) * down(i); }));
    });
  }));
}

TEST(HevcAnalysis, ShapeErrorsAreThePlainSumsInsideThePlane) {
  EXPECT_TRUE(rc::check([] {
    const Size size = {8 * AnyOf(1, 12), 8 * AnyOf(1, 6)};
    const int stride = size.width + 2 * hevc::kTreeSize;
    const int span = 1 << AnyOf(1, 8);
    std::mt19937 random(AnyOf(0, 1 << 20));
    std::array<std::vector<std::uint8_t>, 2> both;
    for (std::vector<std::uint8_t>& samples : both) {
      samples.resize(static_cast<std::size_t>(stride) * size.height + 1);
      for (std::uint8_t& sample : samples) sample = 128 - span / 2 + random() % span;
    }
    const PlaneView plane = {&both[0][1], size.width, size.height, stride};
    const PlaneView source = {&both[1][1], size.width, size.height, stride};
    const Rect area = dctsim::Clip(
        {32 * AnyOf(0, (size.width - 1) / 32), 8 * AnyOf(0, size.height / 8 - 1), 64, 32}, plane);

    hevc::ShapeErrors plain;
    for (int y = area.y + 1; y < std::min(area.y + area.height, size.height - 1);
         y += hevc::kSurveyedLines) {
      for (int x = std::max(area.x, 1); x < std::min(area.x + area.width, size.width - 1); ++x) {
        const int own = *At(plane, x, y);
        const auto add = [&](hevc::ShapeErrors::Class& to) {
          to = {to.sum + std::clamp(*At(source, x, y) - own, -128, 127), to.count + 1};
        };
        add(plain.all);
        for (int i = 0; i < 4; ++i) {
          const auto [across, down] = hevc::kDirections[i];
          const int a = *At(plane, x - across, y - down);
          const int b = *At(plane, x + across, y + down);
          if (own <= std::min(a, b) && own < std::max(a, b))
            add(plain.by_shape[i][own < std::min(a, b) ? 0 : 1]);
          if (own >= std::max(a, b) && own > std::min(a, b))
            add(plain.by_shape[i][own > std::max(a, b) ? 3 : 2]);
        }
      }
    }
    ForEachTarget([&] {
      RC_ASSERT(hevc::ChooseAnalysis(Target::Choose())
                    .shape_errors(plane, {area, At(source, area.x, area.y), stride}) == plain);
    });
  }));
}

double Basis(hevc::Block block, int frequency, int sample) {
  const int n = block.side();
  if (n == 4 && block.plane == 0) {
    return 2 / 3.0 * std::sin(std::numbers::pi * (2 * frequency + 1) * (sample + 1) / 9);
  }
  return std::sqrt((frequency == 0 ? 1.0 : 2.0) / n) *
         std::cos(std::numbers::pi * frequency * (sample + 0.5) / n);
}

// The standard's matrices are within about a fiftieth of the definition's.
TEST(HevcAnalysis, LevelsAreTheCoefficientsOverTheStep) {
  EXPECT_TRUE(rc::check([] {
    const auto a = AnySamples();
    const auto b = AnySamples();
    const int plane = AnyOf(0, 1);
    const hevc::Block block = {{}, 4 << AnyOf(plane, 3), plane};
    const int n = block.side();
    const int qp = AnyOf(0, 51);
    const double step = std::exp2((qp - 4) / 6.0);
    const Point at = {AnyOf(0, std::min(n, 16) - 1), AnyOf(0, std::min(n, 16) - 1)};
    double coefficient = 0;
    double energy = 0;
    for (int i = 0; i < n * n; ++i) {
      const int residual = *a[0].at({i % n, i / n}) - *b[0].at({i % n, i / n});
      coefficient += residual * Basis(block, at.x, i % n) * Basis(block, at.y, i / n);
      energy += residual * residual;
    }
    ForEachTarget([&] {
      std::array<std::int16_t, 512> levels = {};
      const hevc::Quantized found =
          hevc::ChooseAnalysis(Target::Choose())
              .quantize(a[0].data(), b[0].data(), block, qp, 16, levels.data());
      RC_ASSERT(std::abs(levels[at.x * n + at.y] * step - coefficient) <=
                0.52 * step + 0.02 * std::sqrt(energy));
      hevc::Extent extent;
      for (int i = 0; i < std::ssize(levels); ++i) {
        if (levels[i] != 0)
          extent = {std::max(extent.width, i / n + 1), std::max(extent.height, i % n + 1)};
      }
      RC_ASSERT(found.extent == extent);
      RC_ASSERT(found.count == std::ssize(levels) - std::ranges::count(levels, 0));
    });
  }));
}

}  // namespace

}  // namespace dctsim::test
