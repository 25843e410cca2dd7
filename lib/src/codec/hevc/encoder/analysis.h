// What the encoder measures in samples, for one SIMD target. Blocks have a stride of kStride.

#ifndef DCTSIM_SRC_CODEC_HEVC_ENCODER_ANALYSIS_H_
#define DCTSIM_SRC_CODEC_HEVC_ENCODER_ANALYSIS_H_

#include "codec/hevc/standard/unit.h"
#include "frame/window.h"
#include "simd/target.h"

namespace dctsim::hevc {

// The sums of the products of a block's gradients across and down.
struct Grain {
  int across = 0;
  int down = 0;
  int mixed = 0;

  void operator+=(const Grain& other) {
    *this = {across + other.across, down + other.down, mixed + other.mixed};
  }
};

constexpr double SquaredStep(int qp) { return ScaleOf(qp) * ScaleOf(qp) / 4096.0; }

struct Quantized {
  Extent extent;
  int count = 0;     // Of levels that are not zero.
  int sum = 0;       // Of their magnitudes.
  double error = 0;  // Squared.
  int energy =
      0;  // Of the coefficients. Only of 32x32, where just the lower half each way is coded.
};

// One line in so many is surveyed for offsets, from the second on. It is odd, so that they take all
// places in a block.
inline constexpr int kSurveyedLines = 3;

struct ShapeErrors {
  struct Class {
    int sum = 0;  // Of the source less the sample, each held to a signed byte.
    int count = 0;

    bool operator==(const Class&) const = default;
  };

  Class all;
  std::array<std::array<Class, kShapes>, kDirections.size()> by_shape = {};

  bool operator==(const ShapeErrors&) const = default;
};

struct Search {
  const std::uint8_t* source;
  const PlaneView& reference;
  Point macroblock;
  MotionVector predicted;
  std::array<MotionVector, 6> guesses;
  int bit_weight;  // In absolute differences.
};

struct Analysis {
  int (*squared_error)(const std::uint8_t* a, const std::uint8_t* b, int side);
  // The same for each 8x8 of a macroblock.
  std::array<int, 4> (*cell_errors)(const std::uint8_t* a, const std::uint8_t* b);
  // The squared error of the mean, for each quarter of a plane of a tree unit. Their side is 8
  // or 16.
  std::array<int, 4> (*energies)(const std::uint8_t* samples, int side);
  // Of the samples of `plane` in the window's area, which are not on the plane's edge. The window
  // holds their source, in whole multiples of kTreeSize across.
  ShapeErrors (*shape_errors)(const PlaneView& plane, const Window& source);
  // Of 8x8 samples. It reads a sample past them.
  Grain (*grain)(const std::uint8_t* samples);
  // A magnitude is rounded up from 32 - `rounding` 32nds of a step on.
  Quantized (*quantize)(const std::uint8_t* source, const std::uint8_t* prediction, Block block,
                        int qp, int rounding, std::int16_t* levels);
  MotionVector (*search)(const Search& search);
};

const Analysis& ChooseAnalysis(Target target);

}  // namespace dctsim::hevc

#endif  // DCTSIM_SRC_CODEC_HEVC_ENCODER_ANALYSIS_H_
