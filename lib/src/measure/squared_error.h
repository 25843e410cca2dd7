// The distortion between two runs of bytes.

#ifndef DCTSIM_SRC_MEASURE_SQUARED_ERROR_H_
#define DCTSIM_SRC_MEASURE_SQUARED_ERROR_H_

#include <cstdint>

#include "simd/target.h"

namespace dctsim {

// At most 2^17 bytes.
using SquaredError = std::uint64_t (*)(const std::uint8_t* a, const std::uint8_t* b, int count);

SquaredError ChooseSquaredError(Target target);

}  // namespace dctsim

#endif  // DCTSIM_SRC_MEASURE_SQUARED_ERROR_H_
