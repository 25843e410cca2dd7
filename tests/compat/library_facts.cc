// Prints what the library does in every released integer mode: one fact on each line.

#include <cinttypes>
#include <cstdio>

#include "dctsim/simulator.h"
#include "support/hash.h"
#include "support/patterns.h"

namespace dctsim::test {
namespace {

struct Run {
  Settings settings;
  ChromaFormat chroma = ChromaFormat::k420;
  std::vector<Scan> scans = {Scan::kProgressive};  // Taken in turn.
  int frames = 5;
};

// Motion, then a scene that stands still, so that every kind of macroblock comes up.
Clip ContentFor(const Run& run) {
  Clip clip = MovingTexture(141, 75, run.frames, run.chroma);
  clip.insert(clip.end(), 4, Generate(Pattern::kTexture, 141, 75, run.chroma, 7));
  return clip;
}

void Print(const std::string& name, const Run& run) {
  Simulator simulator;
  Hash samples;
  Hash reports;
  Measurement total;
  std::size_t frame = 0;
  for (Image& image : ContentFor(run)) {
    FrameView view = image.View(run.scans[frame++ % run.scans.size()]);
    view.duration = std::chrono::milliseconds(40);
    Settings settings = run.settings;
    settings.measure = true;
    const Report report = simulator.Process(view, settings);
    const Measurement& measurement = *report.measurement;
    samples.Add(image);
    for (const int value : {static_cast<int>(report.type), report.quality, report.qscale,
                            static_cast<int>(report.rate)}) {
      reports.Add(value);
    }
    for (const double psnr : measurement.plane_psnr) reports.AddDecibels(psnr);
    total.bits += measurement.bits;
    total.psnr += std::min(measurement.psnr, 999.0);
    total.zero_fraction += measurement.zero_fraction;
  }
  std::printf("%s: samples %016" PRIx64 ", reports %016" PRIx64 ", bits %" PRIu64
              ", psnr %.5f, zeros %.7f\n",
              name.c_str(), samples.value(), reports.value(), total.bits, total.psnr,
              total.zero_fraction);
}

void PrintKernels(const std::string& mode_name, Mode mode) {
  int round = 0;
  for (const auto& [transform, size] : {std::pair{Transform::kLlm, BlockSize::k8},
                                        {Transform::kLlmCoarse, BlockSize::k8},
                                        {Transform::kChen, BlockSize::k8},
                                        {Transform::kLlm, BlockSize::k4},
                                        {Transform::kLlm, BlockSize::k16},
                                        {Transform::kLlm, BlockSize::k32}}) {
    for (const ChromaFormat chroma :
         {ChromaFormat::kGray, ChromaFormat::k420, ChromaFormat::k422, ChromaFormat::k444}) {
      const int quality = std::array{0, 10, 50, 85, 100}[round++ % 5];
      Print(
          mode_name + " transform " + std::to_string(static_cast<int>(transform)) + " size " +
              std::to_string(static_cast<int>(size)) + " chroma " +
              std::to_string(static_cast<int>(chroma)) + " quality " + std::to_string(quality),
          {{.quality = quality, .mode = mode, .transform = transform, .block_size = size}, chroma});
    }
  }
}

void PrintSettings(const std::string& name, Mode mode) {
  Table ramp;
  for (int i = 0; i < 64; ++i) ramp[i] = 3 + 2 * i;
  Print(name + " chroma-quality", {{.chroma_quality = 7, .mode = mode}});
  Print(name + " coefficients", {{.mode = mode, .coefficients = 5}});
  Print(name + " tables", {{.mode = mode, .luma_table = ramp, .chroma_table = ramp}});
  Print(name + " planes", {{.mode = mode, .planes = {false, true, false}}});
  Print(name + " grid", {{.mode = mode, .grid_x = 1, .grid_y = 27}});
  Print(name + " fields", {{.mode = mode, .grid_y = 5, .field_mode = FieldMode::kField}});
  Print(name + " mixed", {.settings = {.mode = mode},
                          .scans = {Scan::kProgressive, Scan::kInterleaved, Scan::kInterleaved}});
  Print(name + " alternate",
        {.settings = {.mode = mode}, .scans = {Scan::kTopField, Scan::kBottomField}});
  for (const int gop_size : {1, 3, 40}) {
    const std::string gop = name + " gop " + std::to_string(gop_size);
    Print(gop + " qscale", {{.mode = mode, .qscale = 3, .gop_size = gop_size}});
    for (const int bitrate : {1, 400, 900}) {
      Print(gop + " bitrate " + std::to_string(bitrate),
            {.settings = {.mode = mode, .gop_size = gop_size, .bitrate = bitrate}, .frames = 70});
    }
  }
}

}  // namespace
}  // namespace dctsim::test

int main() {
  using dctsim::Mode;
  for (const auto& [name, mode] : {std::pair{"jpeg", Mode::kJpeg},
                                   {"mpeg2", Mode::kMpeg2},
                                   {"uniform", Mode::kUniform},
                                   {"threshold", Mode::kThreshold}}) {
    dctsim::test::PrintKernels(name, mode);
    dctsim::test::PrintSettings(name, mode);
  }
}
