// From the quality to the quantizer scale of the MPEG standards.

#ifndef DCTSIM_SRC_QUANTIZE_QSCALE_H_
#define DCTSIM_SRC_QUANTIZE_QSCALE_H_

#include "quantize/steps.h"

namespace dctsim {

inline constexpr int kMaxQscale = 31;

// A straight line from 31 at quality 0 to 1 at quality 100, rounded.
constexpr int QscaleOf(int quality) { return kMaxQscale - (3 * quality + 5) / 10; }

// The quality in the middle of those that give this qscale.
constexpr int QualityOfQscale(int qscale) { return (10 * (kMaxQscale - qscale) + 1) / 3; }

constexpr int LumaQscale(const Settings& settings) {
  return settings.qscale != 0 ? settings.qscale : QscaleOf(settings.quality);
}

constexpr int QscaleFor(const Settings& settings, Component component) {
  return HasOwnQuality(settings, component) ? QscaleOf(settings.chroma_quality)
                                            : LumaQscale(settings);
}

}  // namespace dctsim

#endif  // DCTSIM_SRC_QUANTIZE_QSCALE_H_
