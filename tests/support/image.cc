#include "support/image.h"

#include <algorithm>
#include <cmath>
#include <sstream>

namespace dctsim::test {

Image::Image(int width, int height, ChromaFormat format, std::uint8_t value) : chroma(format) {
  for (int p = 0; p < (format == ChromaFormat::kGray ? 1 : 3); ++p) {
    planes.emplace_back((width + ShiftX(p)) >> ShiftX(p), (height + ShiftY(p)) >> ShiftY(p), value);
  }
}

FrameView Image::View(Scan scan) {
  FrameView view = {.chroma = chroma, .scan = scan};
  for (int p = 0; p < plane_count(); ++p) {
    view.planes[p] = {planes[p].samples.data(), planes[p].width, planes[p].height, planes[p].width};
  }
  return view;
}

Plane Crop(const Plane& plane, int left, int top, int width, int height) {
  Plane part(width, height);
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      part.at(x, y) = plane.at(std::clamp(left + x, 0, plane.width - 1),
                               std::clamp(top + y, 0, plane.height - 1));
    }
  }
  return part;
}

Image Crop(const Image& image, int left, int top, int width, int height) {
  Image part(width, height, image.chroma);
  for (int p = 0; p < part.plane_count(); ++p) {
    Plane& plane = part.planes[p];
    plane = Crop(image.planes[p], left >> part.ShiftX(p), top >> part.ShiftY(p), plane.width,
                 plane.height);
  }
  return part;
}

Plane Field(const Plane& plane, int parity) {
  Plane field(plane.width, (plane.height + 1 - parity) / 2);
  for (int y = 0; y < field.height; ++y) {
    for (int x = 0; x < field.width; ++x) field.at(x, y) = plane.at(x, 2 * y + parity);
  }
  return field;
}

Plane Weave(const Plane& top, const Plane& bottom) {
  Plane frame(top.width, top.height + bottom.height);
  for (int y = 0; y < frame.height; ++y) {
    for (int x = 0; x < frame.width; ++x) frame.at(x, y) = (y % 2 == 0 ? top : bottom).at(x, y / 2);
  }
  return frame;
}

Image Simulate(Image image, const Settings& settings, Scan scan) {
  Simulator().Process(image.View(scan), settings);
  return image;
}

Clip Simulate(Clip clip, const Settings& settings, std::vector<Report>* reports) {
  Simulator simulator;
  for (Image& image : clip) {
    const Report report = simulator.Process(image.View(), settings);
    if (reports != nullptr) reports->push_back(report);
  }
  return clip;
}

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

std::string Describe(const Settings& s) {
  std::ostringstream text;
  text << "mode " << static_cast<int>(s.mode) << ", transform " << static_cast<int>(s.transform)
       << ", block size " << static_cast<int>(s.block_size) << ", quality " << s.quality << '/'
       << s.chroma_quality << ", qscale " << s.qscale << ", gop " << s.gop_size << ", coefficients "
       << s.coefficients << ", grid " << s.grid_x << ',' << s.grid_y << ", field mode "
       << static_cast<int>(s.field_mode) << ", planes " << s.planes.y << s.planes.u << s.planes.v;
  return text.str();
}

}  // namespace dctsim::test
