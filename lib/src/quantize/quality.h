// The scales that `quality` maps onto.

#ifndef DCTSIM_SRC_QUANTIZE_QUALITY_H_
#define DCTSIM_SRC_QUANTIZE_QUALITY_H_

#include <algorithm>

#include "dctsim/settings.h"

namespace dctsim {

inline constexpr int kMaxQscale = 31;

// libjpeg's scale: the percentage by which a quality multiplies the base table.
constexpr int PercentOf(int quality) {
  return quality < 50 ? 5000 / std::max(quality, 1) : 200 - 2 * quality;
}

// A straight line from 31 at quality 0 to 1 at quality 100, rounded.
constexpr int QscaleOf(int quality) { return kMaxQscale - (3 * quality + 5) / 10; }

// The quality in the middle of those that give this qscale.
constexpr int QualityOf(int qscale) { return (10 * (kMaxQscale - qscale) + 1) / 3; }

constexpr int LumaQscale(const Settings& settings) {
  return settings.qscale != 0 ? settings.qscale : QscaleOf(settings.quality);
}

}  // namespace dctsim

#endif  // DCTSIM_SRC_QUANTIZE_QUALITY_H_
