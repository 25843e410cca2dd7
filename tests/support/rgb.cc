#include "support/rgb.h"

namespace dctsim::test {

RgbView RgbViewOf(Image& image, Scan scan) { return {image.View().planes, scan}; }

Image SimulateRgb(Image image, const Settings& settings) {
  Simulator().ProcessRgb(RgbViewOf(image), settings);
  return image;
}

Clip SimulateRgb(Clip clip, const Settings& settings, std::vector<Report>* reports) {
  Simulator simulator;
  for (Image& image : clip) {
    RgbView view = RgbViewOf(image);
    view.duration = std::chrono::milliseconds(40);
    const Report report = simulator.ProcessRgb(view, settings);
    if (reports != nullptr) reports->push_back(report);
  }
  return clip;
}

PackedRgb::PackedRgb(const Image& image, const Layout& layout) {
  const std::ptrdiff_t step = layout.step;
  const std::ptrdiff_t stride = image.width() * step + layout.padding;
  const std::ptrdiff_t last_row = (image.height() - 1) * stride;
  bytes_.resize(last_row + (image.width() - 1) * step + 3);
  for (std::size_t i = 0; i < bytes_.size(); ++i) {
    bytes_[i] = static_cast<std::uint8_t>(i * 37 + 11);
  }
  for (int p = 0; p < 3; ++p) {
    PlaneView& plane = view_.planes[p];
    plane = {&bytes_[(layout.upside_down ? last_row : 0) + (layout.blue_first ? 2 - p : p)],
             image.width(), image.height(), layout.upside_down ? -stride : stride, layout.step};
    for (int y = 0; y < plane.height; ++y) {
      for (int x = 0; x < plane.width; ++x) {
        plane.data[y * plane.stride + x * step] = image.planes[p].at(x, y);
      }
    }
  }
}

Image PackedRgb::Unpack() const {
  Image image(view_.planes[0].width, view_.planes[0].height, ChromaFormat::k444);
  for (int p = 0; p < 3; ++p) {
    const PlaneView& plane = view_.planes[p];
    for (int y = 0; y < plane.height; ++y) {
      for (int x = 0; x < plane.width; ++x) {
        image.planes[p].at(x, y) = plane.data[y * plane.stride + std::ptrdiff_t{x} * plane.step];
      }
    }
  }
  return image;
}

}  // namespace dctsim::test
