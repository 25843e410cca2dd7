// A program written against release 2.0 that uses every public name which that release added, in
// the ways that a later one could break: by position, by address and through braces.

#include <dctsim/quantize.h>
#include <dctsim/simulator.h>

#include <iostream>
#include <numeric>
#include <stdexcept>

namespace {

using namespace dctsim;

void PrintSettings(const char* name, const Settings& s) {
  Validate(s);
  std::cout << name << ": " << static_cast<int>(s.mode) << ' ' << s.measure << ' '
            << static_cast<int>(s.subsampling) << ' ' << s.qp << ' ' << s.crf << ' ' << s.deblock
            << '\n';
}

void PrintReport(const char* name, const Report& report) {
  std::cout << name << ": " << static_cast<int>(report.type) << ' ' << report.quality << ' '
            << report.qp.value_or(-1) << ' '
            << report.measurement.value_or(Measurement{}).psnr_rgb.value_or(-1) << '\n';
}

void PrintRgb() {
  std::array<std::uint8_t, 768> samples;
  std::iota(samples.begin(), samples.end(), 0);
  const auto plane = [&](int c) { return PlaneView{&samples[c], 16, 16, 48, 3}; };
  const RgbView frame = {{plane(0), plane(1), plane(2)}, Scan::kProgressive, {}};
  std::cout << "RgbView: " << frame.planes[2].step << ' ' << static_cast<int>(frame.scan) << ' '
            << frame.duration.count() << '\n';

  Simulator simulator;
  PrintReport("RGB", simulator.ProcessRgb({{plane(2), plane(1), plane(0)}}, {.measure = true}));
  const auto process = &Simulator::ProcessRgb;
  PrintReport("RGB in 4:4:4", (simulator.*process)(
                                  frame, {.measure = true, .subsampling = ChromaFormat::k444}, {}));
  for (const char* name : {"first H.264 frame", "second H.264 frame"}) {
    PrintReport(name, simulator.ProcessRgb(frame, {.mode = Mode::kH264, .qp = 30}));
  }
}

}  // namespace

int main() {
  PrintSettings("default settings", {});
  // clang-format off
  PrintSettings("settings by position",
                {20, 30, Mode::kH264, Transform::kChen, BlockSize::k16, 40, {}, {}, {}, 1, 2,
                 FieldMode::kFrame, 5, 7, 0, true, ChromaFormat::k422, 21, 33, false});
  // clang-format on
  PrintReport("report by position", {FrameType::kPredicted, 1, 2, RateStatus::kSteering,
                                     Measurement{1, {2, 3, 4}, 0.5, 6, 7.5}, 8.25});
  PrintRgb();
  try {
    Steps({.mode = Mode::kH264}, Component::kLuma);
  } catch (const std::invalid_argument&) {
    std::cout << "Steps in H.264: invalid_argument\n";
  }
}
