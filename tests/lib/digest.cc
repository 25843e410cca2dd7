// Prints a hash of the output and figures of every integer mode, for comparing two machines.

#include <cinttypes>
#include <cstdio>

#include "support/hash.h"
#include "support/patterns.h"
#include "support/rgb.h"
#include "support/simulate.h"
#include "support/targets.h"
#include "support/variants.h"

namespace dctsim::test {
namespace {

// A step of 2 takes every other column as the picture.
void AddClip(Clip clip, const Settings& settings, int step, Hash& hash) {
  Simulator simulator;
  for (Image& image : clip) {
    FrameView view = image.View();
    for (PlaneView& plane : view.planes) {
      plane.width = (plane.width + step - 1) / step;
      plane.step = step;
    }
    view.duration = std::chrono::milliseconds(40);
    const Report report = simulator.Process(view, settings);
    hash.Add(report.quality);
    if (report.measurement) {
      hash.Add(report.measurement->bits);
      hash.AddDecibels(report.measurement->psnr);
    }
    hash.Add(image);
  }
}

void AddRgb(Settings settings, Hash& hash) {
  settings.measure = true;
  for (const ChromaFormat subsampling : kSubsamplings) {
    settings.subsampling = subsampling;
    for (const int step : {1, 3, 4}) {
      Image image = Generate(Pattern::kNoise, 66 + step, 37, ChromaFormat::k444);
      const PackedRgb packed(image, {.step = std::max(step, 3), .blue_first = step == 4});
      const Report report =
          Simulator().ProcessRgb(step == 1 ? RgbViewOf(image) : packed.view(), settings);
      hash.AddDecibels(report.measurement->psnr_rgb.value());
      hash.Add(step == 1 ? image : packed.Unpack());
    }
  }
}

void PrintDigests() {
  for (Settings settings : IntegerCoders()) {
    Hash hash;
    AddRgb(settings, hash);
    int round = 0;
    for (const ChromaFormat chroma : kChromaFormats) {
      for (const int quality : {1, 40, 85, 100}) {
        ++round;
        settings.quality = quality;
        settings.measure = round % 3 != 0;
        settings.bitrate = round % 7 == 0 ? 400 : 0;
        settings.grid_x = settings.grid_y = round % 5 * 3;
        Clip clip = MovingTexture(141, 75, 4, chroma);
        clip.push_back(Generate(kAllPatterns[round % kAllPatterns.size()], 141, 75, chroma));
        AddClip(clip, settings, round % 3 == 1 ? 2 : 1, hash);
      }
    }
    std::printf("%016" PRIx64 " %s\n", hash.value(), Describe(settings).c_str());
  }
}

}  // namespace
}  // namespace dctsim::test

int main() {
  std::fprintf(stderr, "target: %s\n", dctsim::test::SimdTargets().front().c_str());
  dctsim::test::PrintDigests();
  return 0;
}
