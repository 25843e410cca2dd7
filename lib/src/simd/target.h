// The choice of SIMD target.

#ifndef DCTSIM_SRC_SIMD_TARGET_H_
#define DCTSIM_SRC_SIMD_TARGET_H_

#include <cstddef>
#include <iterator>

namespace dctsim {

class Target {
 public:
  // The CPU's best target, or the best no higher than the one DCTSIM_SIMD names. The choice is kept
  // here, not in Highway's global state, so that other users of Highway in the process keep theirs.
  static Target Choose();

  // `table` is a HWY_DISPATCH_TABLE, which has one entry in a build with one target.
  template <class FunctionTable>
  auto Select(const FunctionTable& table) const {
    return table[std::size(table) == 1 ? 0 : index_];
  }

 private:
  explicit Target(std::size_t index) : index_(index) {}

  std::size_t index_;
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_SIMD_TARGET_H_
