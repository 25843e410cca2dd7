#include "codec/h264/encoder/quantizer.h"

#include <cstdlib>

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
      quantizer.bias[u][v] = static_cast<std::int16_t>(ToFixed(step * rounding / 64, 0));
      quantizer.factor[u][v] = static_cast<std::int16_t>(ToFixed(1 / step, 16));
    }
  }
  return quantizer;
}

constexpr std::array<Quantizer, kMaxQp + 1> MakeQuantizers(int rounding) {
  std::array<Quantizer, kMaxQp + 1> all = {};
  for (int qp = 0; qp <= kMaxQp; ++qp) {
    const int step = ScaleOf(4, qp, 0, 0) / 4;
    // About 2^((QP - 12) / 6).
    all[qp] = {MakeBlockQuantizer(4, qp, rounding), MakeBlockQuantizer(8, qp, rounding), rounding,
               step, std::max((step + 20) / 40, 1)};
  }
  return all;
}

template <std::size_t kCount>
bool CodeDc(const Quantizer& quantizer, std::array<int, kCount>& values,
            std::array<std::int16_t, kCount>& levels) {
  Hadamard(values);
  constexpr int kShift = kCount == 4 ? 17 : 18;
  const int factor = quantizer.small.factor[0][0];
  int any = 0;
  for (std::size_t i = 0; i < kCount; ++i) {
    const int level =
        (std::abs(values[i]) * factor + (quantizer.rounding << (kShift - 6))) >> kShift;
    values[i] = values[i] < 0 ? -level : level;
    levels[i] = static_cast<std::int16_t>(values[i]);
    any |= level;
  }
  if (any != 0) ScaleDc(quantizer.step, values);
  return any != 0;
}

}  // namespace

// The standard leaves the rounding to the encoder. These are x264's, for intra and for inter
// blocks.
constinit const std::array<std::array<Quantizer, kMaxQp + 1>, 2> kQuantizers = {MakeQuantizers(21),
                                                                                MakeQuantizers(11)};

bool CodeLumaDc(const Quantizer& quantizer, std::array<int, 16>& values,
                std::array<std::int16_t, 16>& levels) {
  return CodeDc(quantizer, values, levels);
}

bool CodeChromaDc(const Quantizer& quantizer, std::array<int, 4>& values,
                  std::array<std::int16_t, 4>& levels) {
  return CodeDc(quantizer, values, levels);
}

}  // namespace dctsim::h264
