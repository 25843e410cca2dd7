// The decisions for each macroblock of a P-picture, in the codecs that have half-sample vectors.

#ifndef DCTSIM_SRC_MOTION_MOTION_FIELD_H_
#define DCTSIM_SRC_MOTION_MOTION_FIELD_H_

#include <array>
#include <cstdint>
#include <vector>

#include "frame/block.h"
#include "frame/geometry.h"
#include "motion/vector.h"

namespace dctsim {

enum class Coding : std::uint8_t {
  kInter,  // With a zero vector and no level left after quantization, this is a skip too.
  kIntra,
  kSkip,  // A zero vector, and no residual whatever the source.
};

// Room for one plane of a macroblock.
using MacroblockSamples = std::array<std::uint8_t, std::size_t{kMacroblockSize} * kMacroblockSize>;

struct MacroblockMotion {
  MotionVector vector = {};  // In half samples of the luma.
  Coding coding = Coding::kInter;
  std::uint8_t coded_blocks = 0;  // Those with a nonzero level. Counted only when measuring.
  std::uint16_t error = 0;        // Of the prediction: a sum of absolute differences.
  int signature = -1;             // Of the source; see stillness-inl.h.
};

class MotionField {
 public:
  // Zero vectors throughout. Allocates only to grow.
  void Reset(Size size) {
    size_ = size;
    macroblocks_.assign(static_cast<std::size_t>(size.width) * size.height, {});
    hashes_.assign(macroblocks_.size(), 0);
  }

  Size size() const { return size_; }
  MacroblockMotion& at(int x, int y) { return macroblocks_[y * size_.width + x]; }
  const MacroblockMotion& at(int x, int y) const { return macroblocks_[y * size_.width + x]; }
  // Of the source too. Zero if there is none.
  std::uint64_t& hash(int x, int y) { return hashes_[y * size_.width + x]; }
  const std::uint64_t& hash(int x, int y) const { return hashes_[y * size_.width + x]; }
  auto begin() { return macroblocks_.begin(); }
  auto end() { return macroblocks_.end(); }

 private:
  Size size_;
  std::vector<MacroblockMotion> macroblocks_;
  std::vector<std::uint64_t> hashes_;
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_MOTION_MOTION_FIELD_H_
