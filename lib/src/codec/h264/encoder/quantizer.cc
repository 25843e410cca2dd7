#include "codec/h264/encoder/quantizer.h"

#include <cstdlib>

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
// Past kMaxQp, in steps: under a trellis, the dead zone widens with the worth of a bit.
// Over the last few QPs it widens fast in all.
constexpr double kTrellisDeadZone = Fitted(0.39, 0.15);
constexpr double kLastDeadZone = Fitted(0.26, 0.3);
constexpr int kLastQps = 8;
// It is cut from each 4x4 block's DC, so it is wider for the sum of sixteen.
constexpr double kLastLumaDcDeadZone = Fitted(0.7, 0.3);
constexpr int kLastLumaDcQps = 6;
// Past kMaxQp, a bit of a vector doubles its worth only in so many QPs. x264's serve several
// pictures, and still follow motion where ours would not pay for themselves in one.
constexpr int kVectorWorthPeriod = 20;

// Doubles with every `period` of the count, and is 1 below none.
constexpr double Growth(int count, int period) {
  return count <= 0 ? 1 : (1 << count / period) * (1 + 1.0 * (count % period) / period);
}

constexpr int RoundingAt(int qp, Rounding kind) {
  if (qp == kLastQp) return -(1 << 12);
  if (kind == Rounding::kNearest) return 32;
  const bool careful = kind >= Rounding::kCarefulIntra;
  double rounding = kRoundings[static_cast<int>(kind)];
  if (careful && qp < kFineQps) {
    rounding += (kFinestRounding - rounding) * (kFineQps - qp) / kFineQps;
  }
  const double widening = careful ? kTrellisDeadZone : 0;
  return static_cast<int>(rounding -
                          64 * (widening * (Growth(qp - kMaxQp, 6) - 1) +
                                kLastDeadZone * (Growth(qp - (kLastQp - kLastQps), 3) - 1)));
}

constexpr std::array<Quantizer, kLastQp + 1> MakeQuantizers(Rounding kind) {
  std::array<Quantizer, kLastQp + 1> all = {};
  for (int qp = 0; qp <= kLastQp; ++qp) {
    const int sent = std::min(qp, kMaxQp);
    const int rounding = RoundingAt(qp, kind);
    const int step = ScaleOf(4, sent, 0, 0) / 4;
    const int bar = ScaleOf(4, qp, 0, 0) / 4;
    // A bit is worth about 2^((QP - 12) / 6).
    all[qp] = {
        MakeBlockQuantizer(4, sent, rounding),
        MakeBlockQuantizer(8, sent, rounding),
        rounding,
        rounding - static_cast<int>(64 * kLastLumaDcDeadZone *
                                    (Growth(qp - (kLastQp - kLastLumaDcQps), 3) - 1)),
        step,
        bar,
        std::max((bar + 20) / 40, 1),
        std::max(static_cast<int>(step * Growth(qp - kMaxQp, kVectorWorthPeriod) + 20) / 40, 1)};
  }
  return all;
}

// One at a time, they stay within Clang's limit on the steps of a constant expression.
template <Rounding kKind>
constexpr auto kQuantizersOf = MakeQuantizers(kKind);

template <std::size_t kCount>
bool CodeDc(const Quantizer& quantizer, int rounding, std::array<int, kCount>& values,
            std::array<std::int16_t, kCount>& levels) {
  Hadamard(values);
  constexpr int kShift = kCount == 4 ? 17 : 18;
  const int factor = quantizer.small.factor[0][0];
  int any = 0;
  for (std::size_t i = 0; i < kCount; ++i) {
    const int level =
        std::max(std::abs(values[i]) * factor + rounding * (1 << (kShift - 6)), 0) >> kShift;
    values[i] = values[i] < 0 ? -level : level;
    levels[i] = static_cast<std::int16_t>(values[i]);
    any |= level;
  }
  if (any != 0) ScaleDc(quantizer.step, values);
  return any != 0;
}

}  // namespace

constinit const std::array<std::array<Quantizer, kLastQp + 1>, 5> kQuantizers = {
    kQuantizersOf<Rounding::kIntra>, kQuantizersOf<Rounding::kInter>,
    kQuantizersOf<Rounding::kCarefulIntra>, kQuantizersOf<Rounding::kCarefulInter>,
    kQuantizersOf<Rounding::kNearest>};

bool CodeLumaDc(const Quantizer& quantizer, int rounding, std::array<int, 16>& values,
                std::array<std::int16_t, 16>& levels) {
  return CodeDc(quantizer, rounding, values, levels);
}

bool CodeChromaDc(const Quantizer& quantizer, std::array<int, 4>& values,
                  std::array<std::int16_t, 4>& levels) {
  return CodeDc(quantizer, quantizer.rounding, values, levels);
}

}  // namespace dctsim::h264
