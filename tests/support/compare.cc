#include "support/compare.h"

#include <algorithm>
#include <cmath>
#include <sstream>

namespace dctsim::test {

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
