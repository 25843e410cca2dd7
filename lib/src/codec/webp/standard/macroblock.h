// What a VP8 key frame says of the picture and of a macroblock (RFC 6386).

#ifndef DCTSIM_SRC_CODEC_WEBP_STANDARD_MACROBLOCK_H_
#define DCTSIM_SRC_CODEC_WEBP_STANDARD_MACROBLOCK_H_

#include <array>
#include <cstdint>

#include "frame/geometry.h"

namespace dctsim::webp {

inline constexpr int kSegments = 4;
inline constexpr int kMaxIndex = 127;  // Of the quantizer.
inline constexpr int kMaxFilterLevel = 63;

// A macroblock's samples and levels lie in rows of 16: the luma, and then U beside V.
inline constexpr std::ptrdiff_t kStride = 16;
inline constexpr int kChromaRow = 16;
inline constexpr int kRows = 24;
struct alignas(32) Samples : std::array<std::uint8_t, kRows * kStride> {};

struct Levels {
  alignas(32) std::array<std::int16_t, kRows * kStride> blocks;  // Each in its block's place.
  std::array<std::int16_t, 16> second;                           // Of the luma's DCs, row by row.
};

// Section 11.2. The first four also serve a whole macroblock, where the last two are not smoothed.
enum class Prediction : std::uint8_t {
  kDc,
  kTrueMotion,
  kVertical,
  kHorizontal,
  kLeftDown,
  kRightDown,
  kVerticalRight,
  kVerticalLeft,
  kHorizontalDown,
  kHorizontalUp
};
inline constexpr int kWholeModes = 4;
inline constexpr int kSubblockModes = 10;

struct Macroblock {
  bool split = false;  // Whether each 4x4 of the luma is predicted by itself.
  Prediction chroma = Prediction::kDc;
  std::array<Prediction, 16> luma = {};  // All alike unless it is split.
};

// What a row of macroblocks hands to the next, and a macroblock to the one on its right.
struct Seam {
  std::array<Prediction, 4> modes = {};
  std::array<bool, 9> coded =
      {};  // Four blocks of luma, two of U, two of V, and the second transform.
};

// What the filter needs of a macroblock.
struct Mark {
  std::uint8_t segment = 0;
  bool inner_edges = false;
};

struct FrameHeader {
  Size macroblocks;
  std::array<int, kSegments> indices = {};
  std::array<int, kSegments> filter_levels = {};
  int chroma_dc_shift = 0;  // Of the index.
  int chroma_ac_shift = 0;
};

// Lets a test see the decisions, or make them. It is called in the order of coding if there is one
// thread.
class Witness {
 public:
  virtual ~Witness() = default;
  // All may change what they are given. The second returns whether it has decided all.
  virtual void BeginFrame(FrameHeader& header) = 0;
  virtual bool Dictate(int& segment, Macroblock& macroblock, Levels& levels) = 0;
  virtual void AddMacroblock(int segment, const Macroblock& macroblock, const Levels& levels) = 0;
  virtual void EndFrame(FrameHeader& header) = 0;
};

}  // namespace dctsim::webp

#endif  // DCTSIM_SRC_CODEC_WEBP_STANDARD_MACROBLOCK_H_
