// The rows of the benchmark.

#ifndef DCTSIM_TESTS_BENCH_SUITE_H_
#define DCTSIM_TESTS_BENCH_SUITE_H_

#include "bench/builds.h"
#include "bench/comparisons.h"

namespace dctsim::bench {

// Each row of a dctsim element is followed by the same row of `other`, if that is not null.
void AddSuite(Comparisons& comparisons, const Build& ours, const Build* other);

}  // namespace dctsim::bench

#endif  // DCTSIM_TESTS_BENCH_SUITE_H_
