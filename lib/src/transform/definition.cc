// The DCT-II as it is defined, in double precision.

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#include "checks/require.h"
#include "dctsim/transform.h"
#include "frame/block.h"

namespace dctsim {
namespace {

enum class Direction { kForward, kInverse };

// What input i contributes to output o of an n-point transform.
class Weights {
 public:
  Weights(int n, Direction direction)
      : basis_(BasisOf(n)),
        output_stride_(direction == Direction::kForward ? n : 1),
        input_stride_(direction == Direction::kForward ? 1 : n) {}

  double operator()(int o, int i) const { return basis_[o * output_stride_ + i * input_stride_]; }

 private:
  using Matrix = std::array<double, kMaxCoefficients>;

  // [frequency * n + sample]
  static const Matrix& BasisOf(int n) {
    static std::array<Matrix, kMaxBlockSize + 1> bases;
    [[maybe_unused]] static const bool filled = [] {
      for (int size = 1; size <= kMaxBlockSize; ++size) {
        for (int k = 0; k < size; ++k) {
          for (int x = 0; x < size; ++x) {
            bases[size][k * size + x] = std::sqrt((k == 0 ? 1.0 : 2.0) / size) *
                                        std::cos(std::numbers::pi * (2 * x + 1) * k / (2 * size));
          }
        }
      }
      return true;
    }();
    return bases[n];
  }

  const Matrix& basis_;
  int output_stride_;
  int input_stride_;
};

// Transforms n values, `stride` apart, in place.
void TransformLine(int n, const Weights& weights, double* line, std::ptrdiff_t stride) {
  std::array<double, kMaxBlockSize> result;
  // Four sums at once, since each addition waits for the last. Those past n are not used.
  for (int o = 0; o < n; o += 4) {
    std::array<double, 4> sums = {};
    for (int i = 0; i < n; ++i) {
      for (int k = 0; k < 4; ++k) sums[k] += weights(o + k, i) * line[i * stride];
    }
    std::ranges::copy(sums, &result[o]);
  }
  for (int o = 0; o < n; ++o) line[o * stride] = result[o];
}

void TransformDirectly(int n, const Weights& weights, std::span<double> block) {
  std::array<double, kMaxCoefficients> result = {};
  for (int o = 0; o < n * n; ++o) {
    for (int i = 0; i < n * n; ++i) {
      result[o] += weights(o / n, i / n) * weights(o % n, i % n) * block[i];
    }
  }
  std::copy_n(result.begin(), block.size(), block.begin());
}

void CopyInput(int length, std::span<const double> input, std::span<double> output) {
  RequireLengths(length, input, output);
  if (input.data() != output.data()) std::copy(input.begin(), input.end(), output.begin());
}

void Transform1d(Direction direction, std::span<const double> input, std::span<double> output) {
  RequireRange("the input's length", std::ssize(input), 1, kMaxBlockSize);
  const int n = static_cast<int>(input.size());
  CopyInput(n, input, output);
  TransformLine(n, Weights(n, direction), output.data(), 1);
}

void Transform2d(Direction direction, int n, std::span<const double> input,
                 std::span<double> output, Evaluation evaluation) {
  RequireRange("n", n, 1, kMaxBlockSize);
  RequireEnumerator("evaluation", evaluation, Evaluation::kDirect);
  CopyInput(n * n, input, output);
  const Weights weights(n, direction);
  if (evaluation == Evaluation::kDirect) return TransformDirectly(n, weights, output);

  std::ptrdiff_t along = 1;
  std::ptrdiff_t between = n;
  if (evaluation == Evaluation::kColumnsFirst) std::swap(along, between);
  for (int i = 0; i < n; ++i) TransformLine(n, weights, output.data() + i * between, along);
  for (int i = 0; i < n; ++i) TransformLine(n, weights, output.data() + i * along, between);
}

}  // namespace

void ForwardDct1d(std::span<const double> samples, std::span<double> coefficients) {
  Transform1d(Direction::kForward, samples, coefficients);
}

void InverseDct1d(std::span<const double> coefficients, std::span<double> samples) {
  Transform1d(Direction::kInverse, coefficients, samples);
}

void ForwardDct(int n, std::span<const double> samples, std::span<double> coefficients,
                Evaluation evaluation) {
  Transform2d(Direction::kForward, n, samples, coefficients, evaluation);
}

void InverseDct(int n, std::span<const double> coefficients, std::span<double> samples,
                Evaluation evaluation) {
  Transform2d(Direction::kInverse, n, coefficients, samples, evaluation);
}

}  // namespace dctsim
