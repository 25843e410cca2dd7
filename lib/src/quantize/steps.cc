#include "quantize/steps.h"

#include <algorithm>
#include <limits>

#include "dctsim/transform.h"
#include "quantize/quality.h"
#include "quantize/tables.h"
#include "quantize/zigzag.h"
#include "require.h"

namespace dctsim {
namespace {

const Table& BaseTable(const Settings& settings, Component component) {
  const bool luma = component == Component::kLuma;
  const std::optional<Table>& custom = luma ? settings.luma_table : settings.chroma_table;
  if (custom) return *custom;
  if (settings.mode == Mode::kJpeg) return luma ? kJpegLuma : kJpegChroma;
  return settings.mode == Mode::kMpeg2 ? kMpeg2Intra : kFlat;
}

bool HasOwnQuality(const Settings& settings, Component component) {
  return component == Component::kChroma && settings.chroma_quality >= 0;
}

// Baseline JPEG holds steps to 1..255.
Table ScaleByQuality(const Settings& settings, Component component) {
  const int percent =
      PercentOf(HasOwnQuality(settings, component) ? settings.chroma_quality : settings.quality);
  Table table = BaseTable(settings, component);
  for (int& step : table) step = std::clamp((step * percent + 50) / 100, 1, 255) << kFractionBits;
  return table;
}

// A step is weight * qscale / 8, except that intra DC has 8 bits of precision: a step of 8.
Table ScaleByQscale(const Settings& settings, Component component, BlockKind kind) {
  static_assert(kFractionBits == 3);
  const int qscale =
      HasOwnQuality(settings, component) ? QscaleOf(settings.chroma_quality) : LumaQscale(settings);
  Table table = kind == BlockKind::kIntra ? BaseTable(settings, component) : kFlat;
  for (int& step : table) step *= qscale;
  if (kind == BlockKind::kIntra) table[0] = 8 << kFractionBits;
  return table;
}

}  // namespace

StepTable MakeSteps(const Settings& settings, Component component, BlockKind kind) {
  const Table table = settings.mode == Mode::kMpeg2 ? ScaleByQscale(settings, component, kind)
                                                    : ScaleByQuality(settings, component);
  const int n = BlockSizeOf(settings);
  StepTable steps = {};
  WalkZigzag(n, [&](int position, int index) {
    // Frequency k of n points is frequency 8k / n of eight.
    const int step = table[index / n * 8 / n * 8 + index % n * 8 / n];
    const bool kept = settings.coefficients == 0 || position < settings.coefficients;
    steps[index] = static_cast<std::uint16_t>(kept ? step : kDropped);
  });
  return steps;
}

double RealStep(int step) {
  if (step == kDropped) return std::numeric_limits<double>::infinity();
  return static_cast<double>(step) / (1 << kFractionBits);
}

std::vector<double> Steps(const Settings& settings, Component component) {
  Validate(settings);
  RequireEnumerator("component", component, Component::kChroma);
  const StepTable steps = MakeSteps(settings, component, BlockKind::kIntra);
  const std::ptrdiff_t n = BlockSizeOf(settings);
  std::vector<double> real(n * n);
  std::transform(steps.begin(), steps.begin() + n * n, real.begin(), RealStep);
  return real;
}

}  // namespace dctsim
