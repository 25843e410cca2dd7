#include "codec/h264/standard/bits.h"

#include "codec/h264/standard/cavlc.h"
#include "codec/h264/standard/scans.h"

namespace dctsim::h264 {
namespace {

// Table 9-4, from the patterns in the order of their codes.
constexpr std::array<std::uint8_t, 48> PatternBits(const std::array<int, 48>& patterns) {
  std::array<std::uint8_t, 48> bits = {};
  for (int code = 0; code < 48; ++code) {
    bits[patterns[code]] = static_cast<std::uint8_t>(UnsignedBits(code));
  }
  return bits;
}
constexpr auto kIntraPatternBits =
    PatternBits({47, 31, 15, 0,  23, 27, 29, 30, 7,  11, 13, 14, 39, 43, 45, 46,
                 16, 3,  5,  10, 12, 19, 21, 26, 28, 35, 37, 42, 44, 1,  2,  4,
                 8,  17, 18, 20, 24, 6,  9,  22, 25, 32, 33, 34, 36, 40, 38, 41});
constexpr auto kInterPatternBits =
    PatternBits({0,  16, 1,  2,  4,  8,  32, 3,  5,  10, 12, 15, 47, 7,  11, 13,
                 14, 6,  9,  31, 35, 37, 42, 44, 33, 34, 36, 40, 39, 43, 45, 46,
                 17, 18, 20, 24, 19, 21, 26, 28, 23, 27, 29, 30, 22, 25, 38, 41});

class Counter {
 public:
  Counter(const Neighbours& neighbours, const Levels& levels, Record& record)
      : neighbours_(neighbours), levels_(levels), record_(record) {
    for (int i = 0; i < 4; ++i) {
      luma_pattern_ |= (record.coded & BlocksAt(8, CornerOf(8, i))) != 0 ? 1 << i : 0;
    }
    if (record.type == MacroblockType::kIntra16x16 && luma_pattern_ != 0) luma_pattern_ = 15;
    if (record.chroma_dc) chroma_pattern_ = 1;
    if (record.coded > kLumaBlocks) chroma_pattern_ = 2;
  }

  // Its type, its prediction, and which blocks it codes.
  int HeaderBits(FrameType type) const {
    const int pattern = 16 * chroma_pattern_ + luma_pattern_;
    if (!record_.intra()) {
      const MotionVector predicted = neighbours_.PredictVector();
      return UnsignedBits(0) + ComponentBits(record_.vector.x - predicted.x) +
             ComponentBits(record_.vector.y - predicted.y) + kInterPatternBits[pattern] +
             (luma_pattern_ != 0 ? 1 : 0);
    }
    // Tables 7-11 and 7-13.
    const int first_type = type == FrameType::kPredicted ? 5 : 0;
    int bits = UnsignedBits(ChromaModeNumber(record_.chroma_mode));
    if (record_.type == MacroblockType::kIntra16x16) {
      return bits + UnsignedBits(first_type + 1 + static_cast<int>(record_.luma_mode) +
                                 4 * chroma_pattern_ + (luma_pattern_ != 0 ? 12 : 0));
    }
    for (int i = 0; i < 16; i += record_.transform_8x8 ? 4 : 1) {
      const Point corner = CornerOf(4, i);
      bits += record_.block_modes[corner.y + corner.x / 4] ==
                      neighbours_.PredictMode(record_.block_modes, corner)
                  ? 1
                  : 4;
    }
    return bits + UnsignedBits(first_type) + 1 + kIntraPatternBits[pattern];
  }

  void CountLuma(Tally& tally) {
    const bool dc_apart = record_.type == MacroblockType::kIntra16x16;
    if (dc_apart) Add(CostOf(kLumaDcScan.Of(levels_.luma_dc.data()), ContextAt({})), tally);
    for (int area = 0; area < 4; ++area) {
      if ((luma_pattern_ >> area & 1) == 0) continue;
      if (record_.transform_8x8) {
        Count8x8(area, tally);
      } else {
        for (int i = 0; i < 4; ++i) Count4x4(CornerOf(4, 4 * area + i), dc_apart, tally);
      }
    }
  }

  void CountChroma(int plane, Tally& tally) {
    if (chroma_pattern_ == 0) return;
    Add(CostOf(kChromaDcScan.Of(levels_.chroma_dc[plane].data()), kChromaDcContext), tally);
    if (chroma_pattern_ == 1) return;
    for (int i = 0; i < 4; ++i) {
      Count4x4({8 * plane + CornerOf(4, i).x, kChromaRow + CornerOf(4, i).y}, true, tally);
    }
  }

 private:
  static void Add(BlockCost cost, Tally& tally) {
    tally.bits += cost.bits;
    tally.nonzero_levels += cost.levels;
  }

  // 9.2.1.
  int ContextAt(Point corner) const {
    const int size = corner.y < kChromaRow ? 16 : 8;
    const int block = corner.y + corner.x / 4;
    const bool at_left = corner.x % size == 0;
    const bool at_top = corner.y % size == 0;
    const Record* const left = at_left ? neighbours_.left : &record_;
    const Record* const above = at_top ? neighbours_.above : &record_;
    const int a = left != nullptr ? left->level_counts[block - 1 + (at_left ? size / 4 : 0)] : 0;
    const int b = above != nullptr ? above->level_counts[block - 4 + (at_top ? size : 0)] : 0;
    return left != nullptr && above != nullptr ? (a + b + 1) / 2 : a + b;
  }

  void CountBlock(Point corner, const ScannedBlock& block, Tally& tally) {
    const BlockCost cost = CostOf(block, ContextAt(corner));
    record_.level_counts[corner.y + corner.x / 4] = static_cast<std::uint8_t>(cost.levels);
    Add(cost, tally);
  }

  void Count8x8(int area, Tally& tally) {
    const std::int16_t* const levels = levels_.at(CornerOf(8, area));
    const std::uint64_t positions = k8x8Scan.PositionsIn(levels);
    for (int i = 0; i < 4; ++i) {
      CountBlock(CornerOf(4, 4 * area + i), k8x8Scan.PartOf(levels, positions, i), tally);
    }
  }

  void Count4x4(Point corner, bool dc_apart, Tally& tally) {
    const bool coded = (record_.coded & BlocksAt(4, corner)) != 0;
    ScannedBlock block = coded ? k4x4Scan.Of(levels_.at(corner)) : ScannedBlock{};
    if (coded && dc_apart) block = {block.corner, block.scan.subspan(1), block.positions >> 1};
    CountBlock(corner, block, tally);
  }

  const Neighbours& neighbours_;
  const Levels& levels_;
  Record& record_;
  int luma_pattern_ = 0;
  int chroma_pattern_ = 0;
};

}  // namespace

void CountMacroblock(FrameType type, const Neighbours& neighbours, const Levels& levels,
                     Record& record, std::array<Tally, kMaxPlanes>& tallies) {
  record.level_counts = {};
  if (record.type == MacroblockType::kSkip) return;
  Counter counter(neighbours, levels, record);
  tallies[0].bits += counter.HeaderBits(type);
  counter.CountLuma(tallies[0]);
  for (const int plane : {0, 1}) counter.CountChroma(plane, tallies[1 + plane]);
}

}  // namespace dctsim::h264
