// Decisions that no encoder would make, to reach what it seldom does.

#ifndef DCTSIM_TESTS_LIB_CODEC_HEVC_RANDOM_TREE_H_
#define DCTSIM_TESTS_LIB_CODEC_HEVC_RANDOM_TREE_H_

#include <random>

#include "codec/hevc/standard/tree.h"

namespace dctsim::test {

// Places and reconstructs all units.
void FillAtRandom(hevc::Tree& tree, std::mt19937& random);

// Half of them are none.
Weight AnyWeight(std::mt19937& random);

void FillAtRandom(std::span<hevc::RunOffsets> runs, std::mt19937& random);

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_LIB_CODEC_HEVC_RANDOM_TREE_H_
