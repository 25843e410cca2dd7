// What a macroblock predicts from the ones before it.

#ifndef DCTSIM_SRC_CODEC_H264_STANDARD_NEIGHBOURS_H_
#define DCTSIM_SRC_CODEC_H264_STANDARD_NEIGHBOURS_H_

#include <algorithm>

#include "codec/h264/standard/macroblock.h"

namespace dctsim::h264 {

// What later macroblocks need of one.
struct Record : Macroblock {
  std::array<std::uint8_t, 24> level_counts = {};  // For each 4x4 block. Only when counting bits.
  // Its last row of Y, of U and of V, before the deblocking filter.
  std::array<std::uint8_t, 32> last_rows = {};
};

// Each is null outside the picture.
struct Neighbours {
  const Record* left = nullptr;
  const Record* above = nullptr;
  const Record* above_right = nullptr;
  const Record* above_left = nullptr;

  // 8.4.1.3, for one reference picture.
  MotionVector PredictVector() const {
    const Record* const third = above_right != nullptr ? above_right : above_left;
    const auto is_inter = [](const Record* record) {
      return record != nullptr && !record->intra() ? 1 : 0;
    };
    const MotionVector a = VectorOf(left);
    const MotionVector b = VectorOf(above);
    const MotionVector c = VectorOf(third);
    if (is_inter(left) + is_inter(above) + is_inter(third) == 1) {
      return {a.x + b.x + c.x, a.y + b.y + c.y};
    }
    return {Median(a.x, b.x, c.x), Median(a.y, b.y, c.y)};
  }

  // 8.4.1.1: zero if either neighbour holds still. This and AnySkipped take no branch on a
  // neighbour's coding, which no CPU could foresee.
  MotionVector SkipVector(MotionVector predicted) const {
    if (left == nullptr || above == nullptr) return {};
    const auto moves = [](const Record& record) {
      return static_cast<int>((record.vector.x | record.vector.y | int{record.intra()}) != 0);
    };
    const int both = -(moves(*left) & moves(*above));
    return {predicted.x & both, predicted.y & both};
  }

  // 8.3.1.1 and 8.3.2.1, for the block at that sample. `own` has the modes of the blocks before it.
  BlockMode PredictMode(const std::array<BlockMode, 16>& own, Point corner) const {
    if ((corner.x == 0 && left == nullptr) || (corner.y == 0 && above == nullptr)) {
      return BlockMode::kDc;
    }
    const auto mode_in = [](const Record* record, int block) {
      return record->has_block_modes() ? record->block_modes[block] : BlockMode::kDc;
    };
    const int block = corner.y + corner.x / 4;
    return std::min(corner.x > 0 ? own[block - 1] : mode_in(left, block + 3),
                    corner.y > 0 ? own[block - 4] : mode_in(above, block + 12));
  }

  bool AnySkipped() const {
    const auto skipped = [](const Record* record) {
      return record != nullptr ? static_cast<int>(record->type == MacroblockType::kSkip) : 0;
    };
    return (skipped(left) | skipped(above) | skipped(above_right) | skipped(above_left)) != 0;
  }

  static MotionVector VectorOf(const Record* record) {
    return record != nullptr ? record->vector : MotionVector{};
  }

 private:
  static int Median(int a, int b, int c) {
    // GCC would branch on the order of two whose least and greatest it is asked for.
    const int least = std::min(a, b);
    return std::max(least, std::min(a + b - least, c));
  }
};

}  // namespace dctsim::h264

#endif  // DCTSIM_SRC_CODEC_H264_STANDARD_NEIGHBOURS_H_
