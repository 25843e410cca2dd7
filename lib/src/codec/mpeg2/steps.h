// From the qscale to the steps.

#ifndef DCTSIM_SRC_CODEC_MPEG2_STEPS_H_
#define DCTSIM_SRC_CODEC_MPEG2_STEPS_H_

#include "quantize/qscale.h"

namespace dctsim::mpeg2 {

StepTable MakeSteps(const Settings& settings, Component component, BlockKind kind);

}  // namespace dctsim::mpeg2

#endif  // DCTSIM_SRC_CODEC_MPEG2_STEPS_H_
