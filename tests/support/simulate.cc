#include "support/simulate.h"

#include <sstream>

namespace dctsim::test {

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

std::vector<double> FiguresOf(const std::vector<Report>& reports) {
  std::vector<double> figures;
  for (const Report& report : reports) {
    const Measurement& m = report.measurement.value();
    figures.insert(figures.end(),
                   {m.psnr, m.zero_fraction, static_cast<double>(m.bits), m.psnr_rgb.value_or(0)});
  }
  return figures;
}

std::string Describe(const Settings& s) {
  std::ostringstream text;
  text << "mode " << static_cast<int>(s.mode) << ", transform " << static_cast<int>(s.transform)
       << ", block size " << static_cast<int>(s.block_size) << ", quality " << s.quality << '/'
       << s.chroma_quality << ", qscale " << s.qscale << ", gop " << s.gop_size << ", coefficients "
       << s.coefficients << ", grid " << s.grid_x << ',' << s.grid_y << ", field mode "
       << static_cast<int>(s.field_mode) << ", planes " << s.planes.y << s.planes.u << s.planes.v
       << ", subsampling " << static_cast<int>(s.subsampling) << ", qp " << s.qp << ", crf "
       << s.crf << ", deblock " << s.deblock << ", bitrate " << s.bitrate << ", preset "
       << static_cast<int>(s.preset);
  return text.str();
}

}  // namespace dctsim::test
