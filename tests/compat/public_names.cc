// A program written against release 1.0 that uses every public name, in the ways that a later
// release could break: by position, by address and through braces. It prints what it gets.

#include <dctsim/export.h>
#include <dctsim/frame.h>
#include <dctsim/quantize.h>
#include <dctsim/report.h>
#include <dctsim/settings.h>
#include <dctsim/simulator.h>
#include <dctsim/transform.h>

#include <iostream>
#include <numeric>
#include <utility>

DCTSIM_EXPORT void PrintAll();

namespace {

using namespace dctsim;

template <class... Values>
void Print(const char* name, const Values&... values) {
  std::cout << name << ':';
  const auto print = [](auto value) {
    if constexpr (std::is_enum_v<decltype(value)>) {
      std::cout << ' ' << static_cast<int>(value);
    } else {
      std::cout << ' ' << value;
    }
  };
  (print(values), ...);
  std::cout << '\n';
}

void PrintConstants() {
  Print("constants", kMaxDimension, kFractionBits);
  Print("ChromaFormat", ChromaFormat::kGray, ChromaFormat::k420, ChromaFormat::k422,
        ChromaFormat::k444);
  Print("Scan", Scan::kProgressive, Scan::kInterleaved, Scan::kTopField, Scan::kBottomField);
  Print("Rule", Rule::kNearest, Rule::kThreshold, Rule::kMpeg2Intra, Rule::kMpeg2NonIntra);
  Print("Component", Component::kLuma, Component::kChroma);
  Print("FrameType", FrameType::kIntra, FrameType::kPredicted);
  Print("RateStatus", RateStatus::kOff, RateStatus::kSteering, RateStatus::kOutOfReach,
        RateStatus::kNoDuration);
  Print("Mode", Mode::kJpeg, Mode::kMpeg2, Mode::kUniform, Mode::kThreshold);
  Print("Transform", Transform::kLlm, Transform::kLlmCoarse, Transform::kChen,
        Transform::kReference);
  Print("BlockSize", BlockSize::k4, BlockSize::k8, BlockSize::k16, BlockSize::k32);
  Print("FieldMode", FieldMode::kAuto, FieldMode::kFrame, FieldMode::kField);
  Print("Evaluation", Evaluation::kRowsFirst, Evaluation::kColumnsFirst, Evaluation::kDirect);
}

void PrintSettings(const char* name, const Settings& s) {
  Validate(s);
  Print(name, s.quality, s.chroma_quality, s.mode, s.transform, s.block_size, s.coefficients,
        s.luma_table.has_value(), s.chroma_table.has_value(), s.planes.y, s.planes.u, s.planes.v,
        s.grid_x, s.grid_y, s.field_mode, s.qscale, s.gop_size, s.bitrate, s.measure,
        s == Settings{}, s.planes == Planes{});
}

void PrintReport(const char* name, const Report& report) {
  const Measurement m = report.measurement.value_or(Measurement{1, {2, 3, 4}, 0.5, 6});
  Print(name, report.type, report.quality, report.qscale, report.rate, m.psnr, m.plane_psnr[0],
        m.plane_psnr[1], m.plane_psnr[2], m.zero_fraction, m.bits);
}

void PrintFrames() {
  Table table;
  table.fill(9);
  const Settings settings = {20,
                             30,
                             Mode::kMpeg2,
                             Transform::kChen,
                             BlockSize::k16,
                             40,
                             {},
                             table,
                             {true, false, true},
                             1,
                             2,
                             FieldMode::kFrame,
                             5,
                             7,
                             0,
                             true};
  PrintSettings("default settings", {});
  PrintSettings("settings by position", settings);
  PrintReport("report by position", {FrameType::kPredicted, 1, 2, RateStatus::kSteering, {}});

  std::array<std::uint8_t, 256> samples;
  std::iota(samples.begin(), samples.end(), 0);
  const PlaneView plane = {samples.data(), 16, 16, 16, 1};
  const FrameView frame = {{plane}, ChromaFormat::kGray, Scan::kProgressive, {}};
  Print("view", +frame.planes[0].data[3], plane.width, plane.height, plane.stride, plane.step,
        frame.chroma, frame.scan, frame.duration.count());

  const ParallelFor in_turn = [](int count, const std::function<void(int)>& task) {
    for (int i = 0; i < count; ++i) task(i);
  };
  Simulator first;
  PrintReport("first frame", first.Process({{plane}, ChromaFormat::kGray}, settings));
  Simulator second(std::move(first));
  const auto process = &Simulator::Process;
  PrintReport("second frame", (second.*process)(frame, settings, in_turn));
  first = std::move(second);
  first.StartGop();
  PrintReport("third frame", first.Process({.planes = {plane, plane, plane}, .chroma = {}}, {}));
}

void PrintBlocks() {
  const auto [level, value] = Quantize(Rule::kMpeg2Intra, 100, 7);
  Print("Quantize", level, value, Quantized{1, 2}.level, Quantized{1, 2}.value);
  Print("Steps", Steps({}, Component::kChroma)[1],
        Steps({.mode = Mode::kMpeg2}, Component::kLuma)[9], ZigzagOrder(8)[5]);

  std::array<double, 4> real = {1, 20, 300, 4000};
  ForwardDct1d(real, real);
  Print("ForwardDct1d", real[0], real[3]);
  InverseDct1d(real, real);
  ForwardDct(2, real, real);
  Print("ForwardDct", real[0], real[3]);
  InverseDct(2, real, real, Evaluation::kDirect);
  Print("InverseDct", real[0], real[3]);

  std::array<std::int16_t, 64> samples;
  std::array<std::int32_t, 64> coefficients;
  std::iota(samples.begin(), samples.end(), 0);
  ForwardDct(Transform::kLlm, BlockSize::k8, samples, coefficients);
  InverseDct(Transform::kLlm, BlockSize::k8, coefficients, samples);
  Print("fixed point", coefficients[0], coefficients[1], coefficients[8], samples[63]);
}

}  // namespace

void PrintAll() {
  PrintConstants();
  PrintFrames();
  PrintBlocks();
}

int main() { PrintAll(); }
