#include "codec/mpeg2/bits.h"

#include <algorithm>
#include <bit>

namespace dctsim::mpeg2 {
namespace {

// ISO/IEC 13818-2, table B-14, fitted to JPEG's scheme: a size costs what its smallest level does,
// and sixteen more zeros about eight bits.
constexpr CodeLengths MakeCodes(const DcTable& dc) {
  constexpr int kEscape = 24;
  CodeLengths lengths = {.long_runs = LongRuns(8), .end_of_block = 2, .always_ends_block = true};
  for (auto& runs : lengths.ac) runs.fill(kEscape);
  // For levels 1, 2, 4, 8, 16 and 32: the code for each run, without its sign bit.
  const Lists codes = {{2, 3, 4, 5, 5, 6, 6, 6, 7, 7, 8, 8, 8, 8, 10, 10},
                       {4, 6, 7, 8, 10, 10, 12, 12, 12, 13, 13, 16, 16, 16, 16, 16},
                       {7, 10, 12, 13},
                       {12, 15},
                       {14, 16},
                       {15}};
  int size = 0;
  for (const auto& runs : codes) {
    std::transform(runs.begin(), runs.end(), lengths.ac[size++].begin(),
                   [](int code) { return static_cast<std::uint8_t>(code + 1); });
  }
  FillDc(dc, lengths);
  return lengths;
}

// ISO/IEC 13818-2, 6.2, with the extensions that every MPEG-2 stream has.
constexpr int kSequenceAndGopHeaders = 8 * (12 + 10 + 8);
constexpr int kPictureHeaders = 8 * (9 + 9);
constexpr int kSliceHeader = 38 + 4;  // With the mean padding to a byte.
constexpr int kIntraPictureMacroblock = 2;

// Tables B-3 (the type) and, on average, B-9 (the pattern of coded blocks).
int TypeAndPatternBits(const MacroblockMotion& macroblock) {
  if (macroblock.coding == Coding::kIntra) return 5;
  if (macroblock.coded_blocks == 0) return 3;
  return (macroblock.vector == MotionVector{} ? 2 : 1) + (macroblock.coded_blocks == 1 ? 4 : 6);
}

int PredictedSliceBits(const MotionField& motion, int y) {
  int bits = 0;
  int increment = 0;
  MotionVector last;
  for (int x = 0; x < motion.size().width; ++x) {
    const MacroblockMotion& macroblock = motion.at(x, y);
    const bool moves = macroblock.coding == Coding::kInter && macroblock.vector != MotionVector{};
    ++increment;
    if (moves || macroblock.coded_blocks != 0) {  // Otherwise it is skipped.
      // Table B-1, the address increment, grows as an exponential Golomb code does.
      bits += 2 * SizeOf(increment) - 1 + TypeAndPatternBits(macroblock);
      increment = 0;
    }
    if (moves) {
      bits +=
          ComponentBits(macroblock.vector.x - last.x) + ComponentBits(macroblock.vector.y - last.y);
    }
    last = moves ? macroblock.vector : MotionVector{};
  }
  return bits;
}

}  // namespace

// ISO/IEC 13818-2, tables B-12 and B-13.
constinit const CodeLengths kLumaCodes = MakeCodes({3, 2, 2, 3, 3, 4, 5, 6, 7, 8, 9, 9});
constinit const CodeLengths kChromaCodes = MakeCodes({2, 2, 2, 3, 4, 5, 6, 7, 8, 9, 10, 10});

void MacroblockCounter::Count(LaneSet coded, const TileShape& shape, const Rect& area) {
  const Size unit = BlocksInMacroblock(plane_);
  const Point first = {(area.x - plane_.grid.x) / 8, (area.y - plane_.grid.y) / 8};
  for (; coded != 0; coded &= coded - 1) {
    const Point block = shape.BlockIn(std::countr_zero(coded));
    // A unit is one or two blocks each way, so these shifts divide by its size.
    const int x = (first.x + block.x) >> (unit.width - 1);
    const int y = (first.y + block.y) >> (unit.height - 1);
    ++motion_.at(x, y).coded_blocks;
  }
}

std::uint64_t HeaderBits(const Picture& picture, const MotionField* motion) {
  std::uint64_t bits = kPictureHeaders + (motion == nullptr ? kSequenceAndGopHeaders : 0);
  for (int y = 0; y < picture.macroblocks.height; ++y) {
    bits += kSliceHeader + (motion == nullptr ? picture.macroblocks.width * kIntraPictureMacroblock
                                              : PredictedSliceBits(*motion, y));
  }
  return bits;
}

}  // namespace dctsim::mpeg2
