#include "support/compare.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <sstream>

namespace dctsim::test {
namespace {

// Over a square of two planes.
struct Moments {
  Moments(const Plane& a, const Plane& b, int left, int top, int side) {
    std::array<int, 5> sums = {};
    for (int y = top; y < top + side; ++y) {
      for (int x = left; x < left + side; ++x) {
        const int p = a.at(x, y);
        const int q = b.at(x, y);
        sums = {sums[0] + p, sums[1] + q, sums[2] + p * p, sums[3] + q * q, sums[4] + p * q};
      }
    }
    const double count = side * side;
    mean_a = sums[0] / count;
    mean_b = sums[1] / count;
    variance_a = sums[2] / count - mean_a * mean_a;
    variance_b = sums[3] / count - mean_b * mean_b;
    covariance = sums[4] / count - mean_a * mean_b;
  }

  double mean_a;
  double mean_b;
  double variance_a;
  double variance_b;
  double covariance;
};

std::vector<Moments> MomentsOfLuma(const Clip& a, const Clip& b, int side, int spacing) {
  std::vector<Moments> all;
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (int y = 0; y + side <= a[i].height(); y += spacing) {
      for (int x = 0; x + side <= a[i].width(); x += spacing) {
        all.emplace_back(a[i].planes[0], b.at(i).planes[0], x, y, side);
      }
    }
  }
  return all;
}

}  // namespace

double Psnr(const Clip& a, const Clip& b, std::optional<int> plane) {
  std::uint64_t error = 0;
  std::uint64_t count = 0;
  for (std::size_t frame = 0; frame < a.size(); ++frame) {
    for (int p = 0; p < a[frame].plane_count(); ++p) {
      if (plane.value_or(p) != p) continue;
      const std::vector<std::uint8_t>& x = a[frame].planes[p].samples;
      const std::vector<std::uint8_t>& y = b.at(frame).planes.at(p).samples;
      for (std::size_t i = 0; i < x.size(); ++i) {
        const std::int64_t difference = x[i] - y[i];
        error += difference * difference;
      }
      count += x.size();
    }
  }
  return 10 * std::log10(255.0 * 255.0 * static_cast<double>(count) / static_cast<double>(error));
}

double Psnr(const Image& a, const Image& b, std::optional<int> plane) {
  return Psnr(Clip{a}, Clip{b}, plane);
}

HalfPsnrs PsnrOfHalves(const Clip& coded, const Clip& source) {
  std::vector<Moments> all = MomentsOfLuma(source, coded, 16, 16);
  std::stable_sort(all.begin(), all.end(),
                   [](const Moments& a, const Moments& b) { return a.variance_a < b.variance_a; });
  const auto psnr = [](std::span<const Moments> half) {
    double error = 0;
    for (const Moments& m : half) {
      error += std::pow(m.mean_a - m.mean_b, 2) + m.variance_a + m.variance_b - 2 * m.covariance;
    }
    return 10 * std::log10(255.0 * 255.0 * static_cast<double>(half.size()) / error);
  };
  return {psnr(std::span(all).first(all.size() / 2)), psnr(std::span(all).subspan(all.size() / 2))};
}

double Ssim(const Clip& a, const Clip& b) {
  const double c1 = std::pow(0.01 * 255, 2);
  const double c2 = std::pow(0.03 * 255, 2);
  const std::vector<Moments> all = MomentsOfLuma(a, b, 8, 4);
  double sum = 0;
  for (const Moments& m : all) {
    sum += (2 * m.mean_a * m.mean_b + c1) * (2 * m.covariance + c2) /
           ((m.mean_a * m.mean_a + m.mean_b * m.mean_b + c1) * (m.variance_a + m.variance_b + c2));
  }
  return sum / static_cast<double>(all.size());
}

std::string Difference(const Image& actual, const Image& expected) {
  if (actual == expected) return "";
  std::ostringstream text;
  text << actual.width() << 'x' << actual.height() << ": ";
  if (actual.chroma != expected.chroma || actual.width() != expected.width() ||
      actual.height() != expected.height()) {
    return text.str() + "wrong size or format";
  }
  const auto [plane, right] = std::ranges::mismatch(actual.planes, expected.planes);
  const auto [is, should_be] = std::ranges::mismatch(plane->samples, right->samples);
  const auto index = is - plane->samples.begin();
  text << "plane " << plane - actual.planes.begin() << " at " << index % plane->width << ','
       << index / plane->width << " is " << +*is << ", not " << +*should_be;
  return text.str();
}

std::string Difference(const Clip& actual, const Clip& expected) {
  if (actual.size() != expected.size()) {
    return std::to_string(actual.size()) + " frames, not " + std::to_string(expected.size());
  }
  const auto [is, should_be] = std::ranges::mismatch(actual, expected);
  if (is == actual.end()) return "";
  return "frame " + std::to_string(is - actual.begin()) + ", " + Difference(*is, *should_be);
}

}  // namespace dctsim::test
