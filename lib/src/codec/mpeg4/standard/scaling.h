// The steps of H.263's quantizer, which the Simple profile has (ISO/IEC 14496-2, 7.4.4).

#ifndef DCTSIM_SRC_CODEC_MPEG4_STANDARD_SCALING_H_
#define DCTSIM_SRC_CODEC_MPEG4_STANDARD_SCALING_H_

#include "quantize/qscale.h"
#include "transform/fixed_point.h"

namespace dctsim::mpeg4 {

// Table 7-1: the step of an intra block's DC.
constexpr int DcScale(int qscale, Component component) {
  if (qscale <= 4) return 8;
  if (component == Component::kChroma) return qscale <= 24 ? (qscale + 13) / 2 : qscale - 6;
  return qscale <= 8 ? 2 * qscale : qscale <= 24 ? qscale + 8 : 2 * qscale - 16;
}

inline StepTable MakeSteps(const Settings& settings, Component component, BlockKind kind) {
  const int qscale = QscaleFor(settings, component);
  Table table;
  table.fill(2 * qscale << kFractionBits);
  if (kind == BlockKind::kIntra) table[0] = DcScale(qscale, component) << kFractionBits;
  return SpreadSteps(table, 8, settings.coefficients);
}

}  // namespace dctsim::mpeg4

#endif  // DCTSIM_SRC_CODEC_MPEG4_STANDARD_SCALING_H_
