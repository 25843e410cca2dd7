// Runs code under each SIMD target.

#ifndef DCTSIM_TESTS_SUPPORT_TARGETS_H_
#define DCTSIM_TESTS_SUPPORT_TARGETS_H_

#include <string>
#include <vector>

namespace dctsim::test {

// The targets that this CPU and this build have, best first. The last is the portable fallback,
// where the build has one.
std::vector<std::string> SimdTargets();

// Simulators and elements that start while this lives use the named target.
class ScopedTarget {
 public:
  explicit ScopedTarget(const std::string& name);
  ScopedTarget(const ScopedTarget&) = delete;
  ScopedTarget& operator=(const ScopedTarget&) = delete;
  ~ScopedTarget();
};

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_SUPPORT_TARGETS_H_
