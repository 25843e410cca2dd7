// Assertions on pixels.

#ifndef DCTSIM_TESTS_SUPPORT_EXPECT_H_
#define DCTSIM_TESTS_SUPPORT_EXPECT_H_

#include <gtest/gtest.h>

#include "support/image.h"

// For two images or two clips. A failure names the first wrong sample.
#define EXPECT_SAME(actual, expected) EXPECT_EQ(::dctsim::test::Difference(actual, expected), "")
#define ASSERT_SAME(actual, expected) ASSERT_EQ(::dctsim::test::Difference(actual, expected), "")

#define EXPECT_CONTAINS(text, part) EXPECT_PRED_FORMAT2(::testing::IsSubstring, part, text)

#endif  // DCTSIM_TESTS_SUPPORT_EXPECT_H_
