// From the quality to the qscale, and from that to the steps.

#ifndef DCTSIM_SRC_CODEC_MPEG2_STEPS_H_
#define DCTSIM_SRC_CODEC_MPEG2_STEPS_H_

#include "quantize/steps.h"

namespace dctsim::mpeg2 {

inline constexpr int kMaxQscale = 31;

// A straight line from 31 at quality 0 to 1 at quality 100, rounded.
constexpr int QscaleOf(int quality) { return kMaxQscale - (3 * quality + 5) / 10; }

// The quality in the middle of those that give this qscale.
constexpr int QualityOf(int qscale) { return (10 * (kMaxQscale - qscale) + 1) / 3; }

constexpr int LumaQscale(const Settings& settings) {
  return settings.qscale != 0 ? settings.qscale : QscaleOf(settings.quality);
}

StepTable MakeSteps(const Settings& settings, Component component, BlockKind kind);

}  // namespace dctsim::mpeg2

#endif  // DCTSIM_SRC_CODEC_MPEG2_STEPS_H_
