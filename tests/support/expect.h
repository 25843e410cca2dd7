// Assertions on pixels, and on every SIMD target.

#ifndef DCTSIM_TESTS_SUPPORT_EXPECT_H_
#define DCTSIM_TESTS_SUPPORT_EXPECT_H_

#include <gtest/gtest.h>

#include "support/compare.h"
#include "support/targets.h"

// For two images or two clips. A failure names the first wrong sample.
#define EXPECT_SAME(actual, expected) EXPECT_EQ(::dctsim::test::Difference(actual, expected), "")
#define ASSERT_SAME(actual, expected) ASSERT_EQ(::dctsim::test::Difference(actual, expected), "")

#define EXPECT_CONTAINS(text, part) EXPECT_PRED_FORMAT2(::testing::IsSubstring, part, text)

namespace dctsim::test {

// Runs `check` under each target, which a failure then names. Does nothing after a fatal failure.
template <class Check>
void ForEachTarget(const Check& check) {
  for (const std::string& target : SimdTargets()) {
    if (testing::Test::HasFatalFailure()) return;
    SCOPED_TRACE(target);
    const ScopedTarget scoped(target);
    check();
  }
}

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_SUPPORT_EXPECT_H_
