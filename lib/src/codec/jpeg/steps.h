// From the quality to the steps.

#ifndef DCTSIM_SRC_CODEC_JPEG_STEPS_H_
#define DCTSIM_SRC_CODEC_JPEG_STEPS_H_

#include <algorithm>

#include "quantize/steps.h"

namespace dctsim::jpeg {

// libjpeg's scale: the percentage by which a quality multiplies the base table.
constexpr int PercentOf(int quality) {
  return quality < 50 ? 5000 / std::max(quality, 1) : 200 - 2 * quality;
}

StepTable MakeSteps(const Settings& settings, Component component);

}  // namespace dctsim::jpeg

#endif  // DCTSIM_SRC_CODEC_JPEG_STEPS_H_
