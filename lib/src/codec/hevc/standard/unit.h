// What the syntax says of a picture and of a coding unit (ITU-T H.265, 7.3), in the part of the
// Main profile that dctsim uses: square units of 8 to 32 samples, each with one prediction and one
// transform, or with four of each if it is an intra unit of 8.

#ifndef DCTSIM_SRC_CODEC_HEVC_STANDARD_UNIT_H_
#define DCTSIM_SRC_CODEC_HEVC_STANDARD_UNIT_H_

#include <array>
#include <bit>
#include <cstdint>

#include "dctsim/report.h"
#include "frame/geometry.h"
#include "motion/vector.h"
#include "motion/weight.h"

namespace dctsim::hevc {

inline constexpr int kTreeSize = 32;
inline constexpr int kCellSize = 8;  // The smallest coding unit.
inline constexpr int kMerges = 5;    // Candidates in the list.

// Of the blocks of samples that are held outside a picture.
inline constexpr std::ptrdiff_t kStride = kTreeSize;
struct alignas(32) Samples : std::array<std::uint8_t, kStride * kTreeSize> {
  std::uint8_t* at(Point point) { return &(*this)[point.y * kStride + point.x]; }
  const std::uint8_t* at(Point point) const { return &(*this)[point.y * kStride + point.x]; }
};

constexpr int Log2Of(int size) { return std::countr_zero(static_cast<unsigned>(size)); }

// Table 8-1. The angular modes run from 2, down and to the left, to 34, up and to the right.
inline constexpr int kPlanar = 0;
inline constexpr int kDc = 1;
inline constexpr int kHorizontal = 10;
inline constexpr int kVertical = 26;
inline constexpr int kIntraModes = 35;

// Table 8-4, by the distance from the horizontal or the vertical mode: 32nds of a sample a row.
inline constexpr std::array<int, 9> kAngles = {0, 2, 5, 9, 13, 17, 21, 26, 32};

struct PictureHeader {
  FrameType type;
  Size size;  // A multiple of 16.
  int qp;
  bool deblock;
  bool offsets;
  Weight weight;  // Its scale is three quarters or more.

  Size trees() const { return {DivideUp(size.width, kTreeSize), DivideUp(size.height, kTreeSize)}; }
};

// A square in a plane of a tree unit. Its corner and its size are in luma samples.
struct Block {
  Point corner;
  int size;
  int plane = 0;

  constexpr int shift() const { return plane == 0 ? 0 : 1; }
  constexpr int side() const { return size >> shift(); }
  Point place() const { return {corner.x >> shift(), corner.y >> shift()}; }
  Block In(int other_plane) const { return {corner, size, other_plane}; }
  Block Quarter(int i) const {
    return {{corner.x + i % 2 * size / 2, corner.y + i / 2 * size / 2}, size / 2, plane};
  }
};

// Levels lie column by column, with the block's side as their stride. All that are not zero are
// within an extent, and those up to the next multiples of 8 can be read.
using Extent = Size;

enum class Prediction : std::uint8_t { kIntra, kMerged, kVector };

struct Unit {
  Block block;
  Prediction prediction = Prediction::kIntra;
  bool quartered = false;
  std::array<std::uint8_t, 4> modes = {};  // By quarter. The chroma takes the first.
  MotionVector vector = {};                // In quarter samples.
  int candidate = 0;                       // The merge candidate, or the vector's predictor.
  std::array<Extent, 4> luma = {};         // Only the first, unless it is quartered.
  std::array<Extent, 2> chroma = {};

  bool intra() const { return prediction == Prediction::kIntra; }
  bool has_levels() const {
    return luma[0].width + luma[1].width + luma[2].width + luma[3].width + chroma[0].width +
               chroma[1].width >
           0;
  }
  bool skipped() const { return prediction == Prediction::kMerged && !has_levels(); }
};

// What later units, and the filter, need to know of 8x8 samples.
struct Cell {
  std::int16_t x = 0;  // The vector. An intra cell keeps the one that it had before.
  std::int16_t y = 0;
  std::array<std::uint8_t, 4> modes = {};  // kDc unless intra.
  std::uint8_t size = 0;                   // Of its unit.
  std::uint8_t qp = 0;
  bool intra = false;
  bool skipped = false;
  bool luma_coded = false;

  MotionVector vector() const { return {x, y}; }
};

// Of the sample adaptive offsets, dctsim uses those for edges. A sample is compared with its two
// neighbours along a direction (table 8-13), and gets the offset of its shape: a pit, the foot of a
// slope, the top of one, or a peak. The first two rise, and the others fall.
inline constexpr std::array<Point, 4> kDirections = {{{1, 0}, {0, 1}, {1, 1}, {-1, 1}}};
inline constexpr int kNoDirection = -1;
inline constexpr int kShapes = 4;
// How many of the neighbours are lower, less how many are higher.
inline constexpr std::array<int, kShapes> kProminences = {-2, -1, 1, 2};
inline constexpr int kMaxOffset = 7;

constexpr int SignOfShape(int shape) { return kProminences[shape] < 0 ? 1 : -1; }

struct Offsets {
  int direction = kNoDirection;
  std::array<std::uint8_t, kShapes> sizes = {};

  bool changes() const { return sizes != decltype(sizes){}; }
  bool operator==(const Offsets&) const = default;
};

// The tree units of a run have the same offsets, by plane. U and V have one direction. The last run
// of a row may be shorter.
inline constexpr int kRunWidth = 8 * kTreeSize;
using RunOffsets = std::array<Offsets, kMaxPlanes>;

// Table 8-10.
inline constexpr std::array<int, 14> kChromaQpsFrom30 = {29, 30, 31, 32, 33, 33, 34,
                                                         34, 35, 35, 36, 36, 37, 37};

constexpr int ChromaQp(int qp) {
  return qp < 30 ? qp : qp > 43 ? qp - 6 : kChromaQpsFrom30[qp - 30];
}

// 8.6.3: the step, in 64ths of an orthonormal coefficient.
inline constexpr std::array<int, 6> kScales = {40, 45, 51, 57, 64, 72};
constexpr int ScaleOf(int qp) { return kScales[qp % 6] << qp / 6; }

}  // namespace dctsim::hevc

#endif  // DCTSIM_SRC_CODEC_HEVC_STANDARD_UNIT_H_
