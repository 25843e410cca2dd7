// The DCT-II and its inverse, one block at a time.
//
// Blocks are row-major; coefficient (v, u) has vertical frequency v and horizontal frequency u.
// Every function throws std::invalid_argument for a size it does not offer or a span of the wrong
// length. In double precision, input and output may be the same span.

#ifndef DCTSIM_TRANSFORM_H_
#define DCTSIM_TRANSFORM_H_

#include <cstdint>
#include <span>

#include "dctsim/export.h"
#include "dctsim/settings.h"

namespace dctsim {

// The orthonormal definition in double precision, in one dimension, for 1 to 32 values.
DCTSIM_EXPORT void ForwardDct1d(std::span<const double> samples, std::span<double> coefficients);
DCTSIM_EXPORT void InverseDct1d(std::span<const double> coefficients, std::span<double> samples);

// Ways to evaluate the two-dimensional definition. They differ by rounding error alone.
enum class Evaluation { kRowsFirst, kColumnsFirst, kDirect };

// The orthonormal definition in double precision, for an n x n block with n from 1 to 32.
DCTSIM_EXPORT void ForwardDct(int n, std::span<const double> samples,
                              std::span<double> coefficients,
                              Evaluation evaluation = Evaluation::kRowsFirst);
DCTSIM_EXPORT void InverseDct(int n, std::span<const double> coefficients,
                              std::span<double> samples,
                              Evaluation evaluation = Evaluation::kRowsFirst);

// A fixed-point coefficient is the orthonormal one times 2^kFractionBits.
inline constexpr int kFractionBits = 3;

// The fixed-point transforms, with the same results on every CPU (kReference rounds the
// definition). No input overflows: the inverse saturates. They are built for samples within
// +-256, and their error grows in proportion beyond that.
DCTSIM_EXPORT void ForwardDct(Transform transform, BlockSize size,
                              std::span<const std::int16_t> samples,
                              std::span<std::int32_t> coefficients);
DCTSIM_EXPORT void InverseDct(Transform transform, BlockSize size,
                              std::span<const std::int32_t> coefficients,
                              std::span<std::int16_t> samples);

}  // namespace dctsim

#endif  // DCTSIM_TRANSFORM_H_
