// A digest of samples and figures, the same on every platform.

#ifndef DCTSIM_TESTS_SUPPORT_HASH_H_
#define DCTSIM_TESTS_SUPPORT_HASH_H_

#include <algorithm>
#include <cstdint>

#include "support/image.h"

namespace dctsim::test {

// FNV-1a.
class Hash {
 public:
  void Add(std::uint64_t value) { state_ = (state_ ^ value) * 0x100000001B3; }

  void Add(const Image& image) {
    for (const Plane& plane : image.planes) {
      for (const std::uint8_t sample : plane.samples) Add(sample);
    }
  }

  // To a thousandth, since logarithms differ between maths libraries in their last place.
  void AddDecibels(double psnr) { Add(static_cast<std::uint64_t>(std::min(psnr, 999.0) * 1000)); }

  std::uint64_t value() const { return state_; }

 private:
  std::uint64_t state_ = 0xCBF29CE484222325;
};

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_SUPPORT_HASH_H_
