// For property tests. RC_PARAMS in tests/meson.build fixes the seed, which a failure prints.

#ifndef DCTSIM_TESTS_SUPPORT_PROPERTY_H_
#define DCTSIM_TESTS_SUPPORT_PROPERTY_H_

#include <rapidcheck.h>

namespace dctsim::test {

inline int AnyOf(int low, int high) {
  return *rc::gen::resize(100, rc::gen::inRange(low, high + 1));
}

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_SUPPORT_PROPERTY_H_
