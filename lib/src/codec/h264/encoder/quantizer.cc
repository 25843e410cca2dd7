#include "codec/h264/encoder/quantizer.h"

#include <algorithm>
#include <numbers>

#include "planning/habits.h"
#include "transform/fixed_point.h"

namespace dctsim::h264 {
namespace {

// What one pass of the forward transform and one of the inverse multiply a frequency by.
constexpr double GainOf(int n, int frequency) {
  if (n == 4) return frequency % 2 == 0 ? 4 : 5;
  if (frequency % 2 == 1) return 289.0 / 32;
  return frequency % 4 == 0 ? 8 : 5;
}

constexpr BlockQuantizer MakeBlockQuantizer(int n, int qp, int rounding) {
  BlockQuantizer quantizer = {.scales = ScalesOf(n, qp)};
  for (int u = 0; u < 4; ++u) {
    for (int v = 0; v < 8; ++v) {
      const int scale = ScaleOf(n, qp, u, v);
      // In the units of the forward transform. The inverse ends by dividing by 64.
      const double step = scale / 4.0 * GainOf(n, u) * GainOf(n, v) / 64;
      quantizer.bias[u][v] = static_cast<std::int16_t>(
          std::max<std::int64_t>(ToFixed(step * rounding / 64, 0), -32767));
      quantizer.factor[u][v] = static_cast<std::int16_t>(ToFixed(1 / step, 16));
    }
  }
  return quantizer;
}

// The standard leaves the rounding to the encoder. In 64ths of a step, the first two are x264's.
// The others keep about as much as its trellis does, which at the finest steps rounds to the
// nearest.
constexpr std::array<int, 4> kRoundings = {21, 11, 21, 16};
constexpr double kFinestRounding = Fitted(27.46, 3);
constexpr int kFineQps = 12;
// Past kMaxQp the step stays, and bits go on growing dearer. In steps, the least that gets a level
// under x264's trellis is, in an inter block, this much of the step that the QP would have had.
constexpr double kLeastInter = 0.64;
// In an intra block it is half a step, and this more for each bit of the level, at kMaxQp.
constexpr double kLeastPerBit = 0.033;
// About what CABAC takes for a level of 1 there.
constexpr double kDcBits = 2;
constexpr double kAcBits = 7;
// The trellis lowers a level by one at most.
constexpr double kTrellisLimit = 1.5;
// After this QP, every preset also cuts each coefficient toward zero, and in the end all of it.
constexpr int kLastUncutQp = 63;
constexpr double kCutScale = 0.768;
constexpr double kCutOctavesPerQp = 0.3;
// The presets that have a trellis also leave most of their B-pictures to skips there.
constexpr double kStarvedTolerance = Fitted(2.5, 0.5);

// 2^octaves, and 1 below none.
constexpr double Growth(double octaves) {
  double sum = 1;
  double term = 1;
  for (int i = 1; i < 16 && octaves > 0; ++i) sum += term *= octaves * std::numbers::ln2 / i;
  return sum;
}

constexpr double CutAt(int qp) {
  return qp == kLastQp ? 64 : kCutScale * (Growth(kCutOctavesPerQp * (qp - kLastUncutQp)) - 1);
}

constexpr int RoundingAt(int qp, Rounding kind, double bits) {
  if (kind == Rounding::kNearest) return 32;
  const int rounding = kRoundings[static_cast<int>(kind)];
  if (kind < Rounding::kCarefulIntra) return rounding;
  if (qp < kFineQps) {
    return rounding + static_cast<int>((kFinestRounding - rounding) * (kFineQps - qp) / kFineQps);
  }
  if (qp <= kMaxQp) return rounding;
  const double least = kind == Rounding::kCarefulIntra
                           ? 0.5 + kLeastPerBit * bits * Growth((qp - kMaxQp) / 3.0)
                           : kLeastInter * Growth((qp - kMaxQp) / 6.0);
  return std::min(rounding, static_cast<int>(64 * (1 - std::min(least, kTrellisLimit))));
}

constexpr Quantizer MakeQuantizer(int qp, Rounding kind) {
  const int sent = std::min(qp, kMaxQp);
  const int step = ScaleOf(4, sent, 0, 0) / 4;
  const int cut = static_cast<int>(64 * CutAt(qp));
  const int rounding = RoundingAt(qp, kind, kAcBits) - cut;
  const int dc_rounding = RoundingAt(qp, kind, kDcBits);
  BlockQuantizer large = MakeBlockQuantizer(8, sent, rounding);
  large.bias[0][0] = MakeBlockQuantizer(8, sent, dc_rounding - cut).bias[0][0];
  const bool tolerant = kind >= Rounding::kCarefulIntra && qp > kMaxQp;
  // A bit is worth about 2^((QP - 12) / 6).
  const auto worth = static_cast<int>(step * Growth((qp - kMaxQp) / 6.0));
  return {.small = MakeBlockQuantizer(4, sent, rounding),
          .large = large,
          .dc_rounding = dc_rounding,
          .step = step,
          .cut = static_cast<int>(step * CutAt(qp)),
          .bar = step * (64 - rounding) / (64 - RoundingAt(sent, kind, kAcBits)),
          .tolerance = tolerant ? static_cast<int>(step * kStarvedTolerance) : step,
          .bit_weight = std::max((worth + 20) / 40, 1)};
}

constexpr std::array<Quantizer, kLastQp + 1> MakeQuantizers(Rounding kind) {
  std::array<Quantizer, kLastQp + 1> all = {};
  for (int qp = 0; qp <= kLastQp; ++qp) all[qp] = MakeQuantizer(qp, kind);
  return all;
}

// One at a time, they stay within Clang's limit on the steps of a constant expression.
template <Rounding kKind>
constexpr auto kQuantizersOf = MakeQuantizers(kKind);

}  // namespace

constinit const std::array<std::array<Quantizer, kLastQp + 1>, 5> kQuantizers = {
    kQuantizersOf<Rounding::kIntra>, kQuantizersOf<Rounding::kInter>,
    kQuantizersOf<Rounding::kCarefulIntra>, kQuantizersOf<Rounding::kCarefulInter>,
    kQuantizersOf<Rounding::kNearest>};

}  // namespace dctsim::h264
