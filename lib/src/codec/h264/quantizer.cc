#include "codec/h264/quantizer.h"

#include <cstdlib>
#include <tuple>
#include <utility>

#include "transform/fixed_point.h"

namespace dctsim::h264 {
namespace {

// 8.5.9, by QP % 6: for frequencies that are both even, both odd, and mixed.
constexpr std::array<std::array<int, 3>, 6> kSmallScales = {
    {{10, 16, 13}, {11, 18, 14}, {13, 20, 16}, {14, 23, 18}, {16, 25, 20}, {18, 29, 23}}};

// The same for 8x8 blocks.
constexpr std::array<std::array<int, 6>, 6> kLargeScales = {{{20, 18, 32, 19, 25, 24},
                                                             {22, 19, 35, 21, 28, 26},
                                                             {26, 23, 42, 24, 33, 31},
                                                             {28, 25, 45, 26, 35, 33},
                                                             {32, 28, 51, 30, 40, 38},
                                                             {36, 32, 58, 34, 46, 43}}};

// In quarters.
constexpr int ScaleOf(int n, int qp, int u, int v) {
  if (n == 4) return 4 * kSmallScales[qp % 6][u % 2 == v % 2 ? u % 2 : 2] << qp / 6;
  constexpr std::array<std::array<int, 4>, 4> kColumns = {
      {{0, 3, 4, 3}, {3, 1, 5, 1}, {4, 5, 2, 5}, {3, 1, 5, 1}}};
  return kLargeScales[qp % 6][kColumns[u % 4][v % 4]] << qp / 6;
}

// What one pass of the forward transform and one of the inverse multiply a frequency by.
constexpr double GainOf(int n, int frequency) {
  if (n == 4) return frequency % 2 == 0 ? 4 : 5;
  if (frequency % 2 == 1) return 289.0 / 32;
  return frequency % 4 == 0 ? 8 : 5;
}

constexpr BlockQuantizer MakeBlockQuantizer(int n, int qp, int rounding) {
  BlockQuantizer quantizer = {};
  for (int u = 0; u < 4; ++u) {
    for (int v = 0; v < 8; ++v) {
      const int scale = ScaleOf(n, qp, u, v);
      // In the units of the forward transform. The inverse ends by dividing by 64.
      const double step = scale / 4.0 * GainOf(n, u) * GainOf(n, v) / 64;
      quantizer.bias[u][v] = static_cast<std::int16_t>(ToFixed(step * rounding / 64, 0));
      quantizer.factor[u][v] = static_cast<std::int16_t>(ToFixed(1 / step, 16));
      quantizer.scale[u][v] = static_cast<std::int16_t>(scale / 4);
      quantizer.fraction[u][v] = static_cast<std::int16_t>(scale % 4 << 13);
      quantizer.has_fractions |= scale % 4 != 0;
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
void Hadamard(std::array<int, kCount>& values) {
  if constexpr (kCount == 4) {
    const auto [a, b, c, d] = values;
    values = {a + b + c + d, a - b + c - d, a + b - c - d, a - b - c + d};
  } else {
    for (const auto& [along, across] : {std::pair{1, 4}, {4, 1}}) {
      for (int first = 0; first < 4 * across; first += across) {
        int& a = values[first];
        int& b = values[first + along];
        int& c = values[first + 2 * along];
        int& d = values[first + 3 * along];
        std::tie(a, b, c, d) =
            std::tuple{a + b + c + d, a + b - c - d, a - b - c + d, a - b + c - d};
      }
    }
  }
}

// Leaves the levels' inverse transform in `values`, not yet scaled.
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
  if (any != 0) Hadamard(values);
  return any != 0;
}

}  // namespace

// The standard leaves the rounding to the encoder. These are x264's, for intra and for inter
// blocks.
constinit const std::array<std::array<Quantizer, kMaxQp + 1>, 2> kQuantizers = {MakeQuantizers(21),
                                                                                MakeQuantizers(11)};

// 8.5.10.
bool CodeLumaDc(const Quantizer& quantizer, std::array<int, 16>& values,
                std::array<std::int16_t, 16>& levels) {
  const bool any = CodeDc(quantizer, values, levels);
  for (int& value : values) value = (value * quantizer.step + 2) >> 2;
  return any;
}

// 8.5.11.
bool CodeChromaDc(const Quantizer& quantizer, std::array<int, 4>& values,
                  std::array<std::int16_t, 4>& levels) {
  const bool any = CodeDc(quantizer, values, levels);
  for (int& value : values) value = value * quantizer.step >> 1;
  return any;
}

}  // namespace dctsim::h264
