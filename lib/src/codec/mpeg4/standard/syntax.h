// A picture's macroblocks as bits (ISO/IEC 14496-2, 6.2.6 and 6.2.7), with one vector each and no
// prediction of AC levels.
//
// A Coder has Put(Code).

#ifndef DCTSIM_SRC_CODEC_MPEG4_STANDARD_SYNTAX_H_
#define DCTSIM_SRC_CODEC_MPEG4_STANDARD_SYNTAX_H_

#include <algorithm>
#include <bit>
#include <cstdlib>

#include "codec/mpeg4/standard/codes.h"
#include "codec/mpeg4/standard/scaling.h"
#include "dctsim/report.h"
#include "motion/motion_field.h"

namespace dctsim::mpeg4 {

using Levels = std::array<std::int16_t, 64>;  // In zigzag order.

inline Code Plain(int length, int bits) {
  return {static_cast<std::uint16_t>(bits & ((1 << length) - 1)),
          static_cast<std::uint8_t>(length)};
}

inline Code SignOf(int level) { return Plain(1, level < 0 ? 1 : 0); }

// 7.4.1.3: a level with no code takes the shortest of three escapes.
template <class Coder>
void CodeEscape(Coder& coder, const LevelCodes& codes, bool last, int run, int level) {
  const int size = std::abs(level);
  coder.Put(kEscape);
  const Code smaller = codes.Of(last, run, size - codes.LargestLevel(last, run));
  const Code nearer = codes.Of(last, run - codes.LongestRun(last, size) - 1, size);
  if (smaller.length == 0 && nearer.length == 0) {
    coder.Put(Plain(10, 0x301 | (last ? 0x80 : 0) | run << 1));
    return coder.Put(Plain(13, 2 * level + 1));
  }
  const bool first =
      nearer.length == 0 || (smaller.length > 0 && smaller.length <= nearer.length + 1);
  coder.Put(first ? Plain(1, 0) : Plain(2, 2));
  coder.Put(first ? smaller : nearer);
  coder.Put(SignOf(level));
}

// All but an intra block's DC. `positions` has a bit for each of those level_at(position) that is
// not zero. Returns the count of those bits.
template <class Coder, class LevelAt>
int CodeLevels(Coder& coder, std::uint64_t positions, const LevelAt& level_at, bool intra) {
  const LevelCodes& codes = intra ? kIntraLevels : kInterLevels;
  int next = intra ? 1 : 0;
  int count = 0;
  for (; positions != 0; ++count) {
    const int position = std::countr_zero(positions);
    const int level = level_at(position);
    positions &= positions - 1;
    const Code code = codes.Of(positions == 0, position - next, std::abs(level));
    if (code.length > 0) [[likely]] {
      coder.Put(code);
      coder.Put(SignOf(level));
    } else {
      CodeEscape(coder, codes, positions == 0, position - next, level);
    }
    next = position + 1;
  }
  return count;
}

// The DC level of a flat, middle grey.
inline int GreyLevel(int scale) { return (1024 + scale / 2) / scale; }

// What the rest of the syntax needs of a block.
struct BlockSummary {
  std::int16_t dc = 0;     // The level, if it is intra.
  std::uint16_t bits = 0;  // Of CodeLevels.
};

struct CodedPicture {
  Size macroblocks;
  int qscale;
  bool rounds_down;
  const MotionField* motion;  // Null for an I-picture.
  BlockSummary* blocks;       // Six for each macroblock.

  // The index of a macroblock's first block.
  int FirstOf(Point index) const { return 6 * (index.y * macroblocks.width + index.x); }
  // Of the block at a place in a plane, counted in blocks.
  int IndexOf(int plane, Point at) const {
    if (plane > 0) return FirstOf(at) + 3 + plane;
    return FirstOf({at.x >> 1, at.y >> 1}) + (at.y & 1) * 2 + (at.x & 1);
  }
  bool IsIntra(Point index) const {
    return motion == nullptr || motion->at(index.x, index.y).coding == Coding::kIntra;
  }
  // Zero where there is none.
  MotionVector VectorAt(Point index) const {
    const bool exists = index.x >= 0 && index.x < macroblocks.width && !IsIntra(index);
    return exists ? motion->at(index.x, index.y).vector : MotionVector{};
  }
  // The f_code less one: the least that reaches every vector.
  int VectorShift() const {
    int reach = 0;
    for (int y = 0; y < macroblocks.height; ++y) {
      for (int x = 0; x < macroblocks.width; ++x) {
        const MotionVector vector = VectorAt({x, y});
        reach |= std::max(vector.x, ~vector.x) | std::max(vector.y, ~vector.y);
      }
    }
    return SizeOf(reach >> 5);
  }
};

// 7.6.5, and 7.6.3.
template <class Coder>
void CodeVector(Coder& coder, const CodedPicture& picture, Point index, int shift) {
  const MotionVector left = picture.VectorAt({index.x - 1, index.y});
  const MotionVector above = index.y == 0 ? left : picture.VectorAt({index.x, index.y - 1});
  const MotionVector right = index.y == 0 ? left : picture.VectorAt({index.x + 1, index.y - 1});
  for (const auto axis : {&MotionVector::x, &MotionVector::y}) {
    const int median = std::clamp(right.*axis, std::min(left.*axis, above.*axis),
                                  std::max(left.*axis, above.*axis));
    const int difference =
        ((picture.VectorAt(index).*axis - median + (32 << shift)) & ((64 << shift) - 1)) -
        (32 << shift);
    const int rest = std::abs(difference) - 1;
    coder.Put(kVectorCodes[(rest >> shift) + 1]);
    if (difference != 0) {
      coder.Put(Plain(shift + 1, (difference < 0 ? 1 << shift : 0) | (rest & ((1 << shift) - 1))));
    }
  }
}

// 7.4.3.1 and 7.4.3.2, for an intra macroblock.
class DcPredictor {
 public:
  DcPredictor(const CodedPicture& picture, Point index)
      : scales_{DcScale(picture.qscale, Component::kLuma),
                DcScale(picture.qscale, Component::kChroma)} {
    for (int i = 0; i < 4; ++i) {
      const Point at = {index.x - i % 2, index.y - i / 2};
      const bool exists = at.x >= 0 && at.y >= 0 && picture.IsIntra(at);
      around_[i] = exists ? &picture.blocks[picture.FirstOf(at)] : nullptr;
    }
  }

  template <class Coder>
  void CodeDc(Coder& coder, int block) const {
    const int chroma = block / 4;
    const int scale = scales_[chroma];
    // A step is 1 to the left, 2 up, or both. Among the luma's blocks, it may stay inside.
    const auto neighbour = [&](int step) -> Neighbour {
      const BlockSummary* const other = around_[chroma != 0 ? step : step & ~block];
      if (other == nullptr) return {1024, GreyLevel(scale)};
      const int level = other[chroma != 0 ? block : block ^ step].dc;
      return {level * scale, level};
    };
    const Neighbour left = neighbour(1);
    const Neighbour above = neighbour(2);
    const int corner = neighbour(3).value;
    const bool from_above = std::abs(left.value - corner) < std::abs(corner - above.value);
    const int difference = around_[0][block].dc - (from_above ? above.level : left.level);
    const int size = std::min(SizeOf(difference), 8);
    coder.Put(kDcSizeCodes[chroma][size]);
    coder.Put(Plain(size, difference < 0 ? difference - 1 : difference));
  }

 private:
  struct Neighbour {
    int value;
    int level;  // A picture has one qscale, so this is the value at the block's own scale too.
  };

  std::array<int, 2> scales_;
  std::array<const BlockSummary*, 4> around_;  // By such a step. Null unless it is intra.
};

template <class Coder, class PutLevels>
void CodeMacroblock(Coder& coder, const CodedPicture& picture, Point index, int shift,
                    const PutLevels& put_levels) {
  const int first = picture.FirstOf(index);
  const bool intra = picture.IsIntra(index);
  int pattern = 0;
  for (int b = 0; b < 6; ++b) pattern = 2 * pattern + (picture.blocks[first + b].bits > 0 ? 1 : 0);
  if (picture.motion != nullptr) {
    const bool skipped = !intra && pattern == 0 && picture.VectorAt(index) == MotionVector{};
    coder.Put(Plain(1, skipped ? 1 : 0));
    if (skipped) return;
  }
  coder.Put(kTypeCodes[picture.motion == nullptr ? 0 : intra ? 2 : 1][pattern % 4]);
  if (intra) coder.Put(Plain(1, 0));
  coder.Put(kLumaPatternCodes[intra ? pattern / 4 : 15 - pattern / 4]);
  if (intra) {
    const DcPredictor predictor(picture, index);
#pragma GCC unroll 6
    for (int b = 0; b < 6; ++b) {
      predictor.CodeDc(coder, b);
      put_levels(first + b, true);
    }
  } else {
    CodeVector(coder, picture, index, shift);
    for (int b = 0; b < 6; ++b) put_levels(first + b, false);
  }
}

// Calls put_levels(index of the block, intra) where a block's CodeLevels belongs.
template <class Coder, class PutLevels>
void CodeMacroblocks(Coder& coder, const CodedPicture& picture, const PutLevels& put_levels) {
  const int shift = picture.VectorShift();
  for (int y = 0; y < picture.macroblocks.height; ++y) {
    for (int x = 0; x < picture.macroblocks.width; ++x) {
      CodeMacroblock(coder, picture, {x, y}, shift, put_levels);
    }
  }
}

// A Coder.
struct BitCounter {
  void Put(Code code) { bits += code.length; }

  std::uint64_t bits = 0;
};

// Lets a test see the decisions. There must be one thread.
class Witness {
 public:
  virtual ~Witness() = default;
  virtual void AddBlock(int index, const Levels& levels) = 0;
  virtual void EndPicture(const CodedPicture& picture) = 0;
};

}  // namespace dctsim::mpeg4

#endif  // DCTSIM_SRC_CODEC_MPEG4_STANDARD_SYNTAX_H_
