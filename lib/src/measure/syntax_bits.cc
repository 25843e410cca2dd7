#include "measure/syntax_bits.h"

#include "measure/code_lengths.h"

namespace dctsim {
namespace {

// ISO/IEC 13818-2, 6.2, with the extensions that every MPEG-2 stream has.
constexpr int kSequenceAndGopHeaders = 8 * (12 + 10 + 8);
constexpr int kPictureHeaders = 8 * (9 + 9);
constexpr int kSliceHeader = 38 + 4;  // With the mean padding to a byte.
constexpr int kIntraPictureMacroblock = 2;

// Tables B-3 (the type) and, on average, B-9 (the pattern of coded blocks).
int TypeAndPatternBits(const Macroblock& macroblock) {
  if (macroblock.coding == Coding::kIntra) return 5;
  if (macroblock.coded_blocks == 0) return 3;
  return (macroblock.vector == MotionVector{} ? 2 : 1) + (macroblock.coded_blocks == 1 ? 4 : 6);
}

int PredictedSliceBits(const MotionField& motion, int y) {
  int bits = 0;
  int increment = 0;
  MotionVector last;
  for (int x = 0; x < motion.size().width; ++x) {
    const Macroblock& macroblock = motion.at(x, y);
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

// libjpeg gives a filler block the DC of the block before it and no AC, so it costs the same
// wherever it stands. Only the luma has several blocks in an MCU.
std::uint64_t JpegFillerBits(const Picture& picture) {
  const PicturePlane& luma = picture.planes[0];
  if (!luma.coded) return 0;
  const Size unit = picture.BlocksPerUnit(0, Mode::kJpeg);
  const Size blocks = {luma.grid.width / 8, luma.grid.height / 8};
  const std::uint64_t fillers = DivideUp(blocks.width, unit.width) * unit.width *
                                    DivideUp(blocks.height, unit.height) * unit.height -
                                blocks.width * blocks.height;
  const CodeLengths& lengths = CodeLengthsFor(Mode::kJpeg, Component::kLuma);
  return fillers * (lengths.Dc(0) + lengths.end_of_block);
}

std::uint64_t Mpeg2HeaderBits(const Picture& picture, const MotionField* motion) {
  std::uint64_t bits = kPictureHeaders + (motion == nullptr ? kSequenceAndGopHeaders : 0);
  for (int y = 0; y < picture.macroblocks.height; ++y) {
    bits += kSliceHeader + (motion == nullptr ? picture.macroblocks.width * kIntraPictureMacroblock
                                              : PredictedSliceBits(*motion, y));
  }
  return bits;
}

}  // namespace dctsim
