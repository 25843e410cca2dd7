// All that a stream would say about a picture and its macroblocks. Clauses and tables here and in
// the rest of this folder are those of ITU-T H.264.

#ifndef DCTSIM_SRC_CODEC_H264_STANDARD_MACROBLOCK_H_
#define DCTSIM_SRC_CODEC_H264_STANDARD_MACROBLOCK_H_

#include <array>
#include <cstdint>

#include "dctsim/report.h"
#include "frame/block.h"
#include "frame/geometry.h"
#include "motion/vector.h"
#include "motion/weight.h"
#include "quantize/qp.h"
#include "quantize/zigzag.h"

namespace dctsim::h264 {

// A picture is one slice.
struct PictureHeader {
  FrameType type = FrameType::kIntra;
  Size macroblocks = {};
  int qp = 0;  // What the first macroblock's is sent against.
  int chroma_qp_offset = 0;
  bool deblock = true;
  Weight weight = {};  // The luma's.
};

enum class MacroblockType : std::uint8_t { kSkip, kInter, kIntra16x16, kIntra8x8, kIntra4x4 };

// Tables 8-2 and 8-3.
enum class BlockMode : std::uint8_t {
  kVertical,
  kHorizontal,
  kDc,
  kDownLeft,
  kDownRight,
  kVerticalRight,
  kHorizontalDown,
  kVerticalLeft,
  kHorizontalUp,
};
inline constexpr int kBlockModes = 9;

// For 16x16 luma as in table 8-4. Chroma has the same modes under other numbers.
enum class AreaMode : std::uint8_t { kVertical, kHorizontal, kDc, kPlane };
inline constexpr int kAreaModes = 4;

// Table 7-16.
constexpr int ChromaModeNumber(AreaMode mode) {
  return mode == AreaMode::kPlane ? 3 : 2 - static_cast<int>(mode);
}

// A macroblock's samples, and likewise its levels, lie in 24 rows of 16: the luma, and under it U
// beside V.
inline constexpr std::ptrdiff_t kStride = kMacroblockSize;
inline constexpr int kChromaRow = 16;
inline constexpr int kChromaStart = kChromaRow * kStride;
inline constexpr int kMacroblockSamples = 24 * kStride;

struct alignas(32) Samples : std::array<std::uint8_t, kMacroblockSamples> {};

// A bit for each 4x4 block of that layout, four to a row.
using BlockSet = std::uint32_t;
inline constexpr BlockSet kLumaBlocks = 0xFFFF;

// Those of the n x n block whose corner is at that sample.
constexpr BlockSet BlocksAt(int n, Point corner) {
  return (n == 4 ? 1U : 0x33U) << (corner.y + corner.x / 4);
}

// The corner of the i-th n x n block in the order of coding (6.4.3).
constexpr Point CornerOf(int n, int i) {
  return {n * ((i & 1) | (i >> 1 & 2)), n * ((i >> 1 & 1) | (i >> 2 & 2))};
}

// Only those of the blocks in Macroblock::coded mean anything. Each block is transposed: its rows
// are horizontal frequencies.
struct Levels {
  alignas(32) std::array<std::int16_t, kMacroblockSamples> blocks;
  std::array<std::int16_t, 16> luma_dc;                  // Of an intra 16x16 macroblock, row-major.
  std::array<std::array<std::int16_t, 4>, 2> chroma_dc;  // If Macroblock::chroma_dc says so.

  std::int16_t* at(Point corner) { return &blocks[corner.y * kStride + corner.x]; }
  const std::int16_t* at(Point corner) const { return &blocks[corner.y * kStride + corner.x]; }
};

// For each position of the zigzag scan (8.5.6 and 8.5.7), its offset from a block's corner.
template <int N>
static constexpr auto kScan = [] {
  std::array<std::uint8_t, std::size_t{N}* N> offsets = {};
  WalkZigzag(N, [&](int position, int index) {
    offsets[position] = static_cast<std::uint8_t>(index % N * kStride + index / N);
  });
  return offsets;
}();

struct Macroblock {
  MotionVector vector = {};  // In quarter samples. Zero if intra.
  BlockSet coded = 0;        // Blocks with a level, leaving aside DC levels that are sent apart.
  MacroblockType type = MacroblockType::kSkip;
  std::uint8_t qp = 0;
  bool transform_8x8 = false;
  bool luma_dc = false;    // Whether it has a level among the DCs of intra 16x16...
  bool chroma_dc = false;  // ...and among those of the chroma.
  AreaMode luma_mode = AreaMode::kDc;
  AreaMode chroma_mode = AreaMode::kDc;
  std::array<BlockMode, 16> block_modes = {};  // For each 4x4 block, row by row, if it has them.

  bool intra() const { return type >= MacroblockType::kIntra16x16; }
  bool has_block_modes() const { return type >= MacroblockType::kIntra8x8; }
  // Otherwise it has the QP of the macroblock before. No CPU could foresee a branch on its terms.
  bool sends_qp() const {
    return (coded | static_cast<unsigned>(chroma_dc) |
            static_cast<unsigned>(type == MacroblockType::kIntra16x16)) != 0;
  }
};

// Sees every decision, in the order of a stream if the codec runs on one thread. The tests write a
// real stream from them.
class Witness {
 public:
  virtual void BeginPicture(const PictureHeader& header) = 0;
  virtual void AddMacroblock(const Macroblock& macroblock, const Levels& levels) = 0;

 protected:
  ~Witness() = default;
};

}  // namespace dctsim::h264

#endif  // DCTSIM_SRC_CODEC_H264_STANDARD_MACROBLOCK_H_
