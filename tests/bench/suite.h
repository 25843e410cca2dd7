// The rows of the benchmark.

#ifndef DCTSIM_TESTS_BENCH_SUITE_H_
#define DCTSIM_TESTS_BENCH_SUITE_H_

#include "bench/builds.h"
#include "bench/comparisons.h"

namespace dctsim::bench {

// Each row of a dctsim element is followed by the same row of `other`, if that is not null.
// `video` is a file to take the place of the usual clip, or empty.
void AddSuite(Comparisons& comparisons, const Build& ours, const Build* other,
              const std::string& video);

}  // namespace dctsim::bench

#endif  // DCTSIM_TESTS_BENCH_SUITE_H_
