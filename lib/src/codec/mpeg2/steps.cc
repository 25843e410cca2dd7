#include "codec/mpeg2/steps.h"

#include "dctsim/transform.h"

namespace dctsim::mpeg2 {
namespace {

// ISO/IEC 13818-2, 6.3.11: the default intra matrix, for luma and chroma. The non-intra one is
// flat.
constexpr Table kIntraMatrix = {
    8,  16, 19, 22, 26, 27, 29, 34,  //
    16, 16, 22, 24, 27, 29, 34, 37,  //
    19, 22, 26, 27, 29, 34, 34, 38,  //
    22, 22, 26, 27, 29, 34, 37, 40,  //
    22, 26, 27, 29, 32, 35, 40, 48,  //
    26, 27, 29, 32, 35, 40, 48, 58,  //
    26, 27, 29, 34, 38, 46, 56, 69,  //
    27, 29, 35, 38, 46, 56, 69, 83,
};

}  // namespace

// A step is weight * qscale / 8, except that intra DC has 8 bits of precision: a step of 8.
StepTable MakeSteps(const Settings& settings, Component component, BlockKind kind) {
  static_assert(kFractionBits == 3);
  const int qscale = QscaleFor(settings, component);
  Table table = kind == BlockKind::kIntra ? BaseTable(settings, component, kIntraMatrix) : kFlat;
  for (int& step : table) step *= qscale;
  if (kind == BlockKind::kIntra) table[0] = 8 << kFractionBits;
  return SpreadSteps(table, 8, settings.coefficients);
}

}  // namespace dctsim::mpeg2
