// The simulator's path, written plainly from the public single-block functions.

#ifndef DCTSIM_TESTS_SUPPORT_PLAIN_CODER_H_
#define DCTSIM_TESTS_SUPPORT_PLAIN_CODER_H_

#include <functional>
#include <vector>

#include "dctsim/settings.h"
#include "support/image.h"

namespace dctsim::test {

using Block = std::vector<double>;

// The samples of an n x n block whose only coefficient is a 1 at this row-major index.
Block BasisFunction(int n, int index);

// Replaces each n x n block of sample - 128 by code(block). Partial blocks repeat the edge.
Plane CodeBlocks(const Plane& plane, int n, const std::function<Block(Block)>& code);

// Through the settings' fixed-point transform, with `quantize` working on orthonormal values.
Block ThroughTransform(const Block& samples, const Settings& settings,
                       const std::function<void(Block&)>& quantize);

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_SUPPORT_PLAIN_CODER_H_
