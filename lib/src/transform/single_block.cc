// The public fixed-point transforms: each algorithm on one block, in plain integers. These are 64
// bits wide, so that no input can overflow; the kernel gets the same results in 16 and 32.

#include <algorithm>
#include <cmath>
#include <limits>

#include "checks/require.h"
#include "dctsim/transform.h"
#include "frame/block.h"
#include "transform/algorithms-inl.h"

// In a joined build, an -inl.h header must be read for every target or for none.
#if HWY_ONCE
namespace dctsim {
namespace {

using HWY_NAMESPACE::Algorithms;
using HWY_NAMESPACE::WithAlgorithms;

template <class Out>
Out Saturate(std::int64_t value) {
  return static_cast<Out>(std::clamp<std::int64_t>(value, std::numeric_limits<Out>::min(),
                                                   std::numeric_limits<Out>::max()));
}

// The types tell the direction: samples are 16 bits wide, and coefficients 32.
template <class In>
constexpr bool kIsForward = std::is_same_v<In, std::int16_t>;

template <class ForwardAlgorithm, class InverseAlgorithm, class In, class Out>
void RunAlgorithm(Algorithms<ForwardAlgorithm, InverseAlgorithm> /*unused*/,
                  std::span<const In> input, std::span<Out> output) {
  constexpr int kSize = ForwardAlgorithm::kSize;
  Square<std::int64_t, kSize> block;
  for (int y = 0; y < kSize; ++y) {
    for (int x = 0; x < kSize; ++x) block[y][x] = input[y * kSize + x];
  }
  if constexpr (kIsForward<In>) {
    ForwardAlgorithm::Forward(block);
  } else {
    InverseAlgorithm::Inverse(block);
  }
  for (int y = 0; y < kSize; ++y) {
    for (int x = 0; x < kSize; ++x) output[y * kSize + x] = Saturate<Out>(block[y][x]);
  }
}

template <class In, class Out>
void RunDefinition(int n, std::span<const In> input, std::span<Out> output) {
  std::array<double, kMaxCoefficients> storage;
  const std::span<double> block(storage.data(), input.size());
  std::copy(input.begin(), input.end(), block.begin());
  if constexpr (kIsForward<In>) {
    ForwardDct(n, block, block);
  } else {
    InverseDct(n, block, block);
  }
  const double scale = std::ldexp(1, kIsForward<In> ? kFractionBits : -kFractionBits);
  std::transform(block.begin(), block.end(), output.begin(),
                 [scale](double value) { return Saturate<Out>(std::llround(value * scale)); });
}

template <class In, class Out>
void Run(Transform transform, BlockSize size, std::span<const In> input, std::span<Out> output) {
  RequireEnumerator("transform", transform, Transform::kReference);
  Validate(size);
  const int n = static_cast<int>(size);
  RequireLengths(n * n, input, output);
  if (transform == Transform::kReference) return RunDefinition(n, input, output);
  WithAlgorithms(transform, n, [&](auto algorithms) { RunAlgorithm(algorithms, input, output); });
}

}  // namespace

void ForwardDct(Transform transform, BlockSize size, std::span<const std::int16_t> samples,
                std::span<std::int32_t> coefficients) {
  Run(transform, size, samples, coefficients);
}

void InverseDct(Transform transform, BlockSize size, std::span<const std::int32_t> coefficients,
                std::span<std::int16_t> samples) {
  Run(transform, size, coefficients, samples);
}

}  // namespace dctsim
#endif
