// The standard's arithmetic on samples, for one SIMD target. It decides nothing.

#ifndef DCTSIM_SRC_CODEC_HEVC_STANDARD_ROUTINES_H_
#define DCTSIM_SRC_CODEC_HEVC_STANDARD_ROUTINES_H_

#include "codec/hevc/standard/unit.h"
#include "frame/window.h"
#include "simd/target.h"

namespace dctsim::hevc {

// The samples that an intra block is predicted from. Each side has the corner, then twice the
// block's side, and then room for vectors to run over.
struct Border {
  using Side = std::array<std::uint8_t, 96>;
  Side top;
  Side left;
};

// Eight samples of an edge between units. `first` is the first sample past it.
struct Edge {
  std::uint8_t* first;
  std::ptrdiff_t stride;
  int beta;
  int tc;
};

// Predictions go to rows of kStride.
struct Routines {
  // 8.4.4.2.3, for luma.
  void (*smooth)(const Border& border, int side, Border& smoothed);
  // 8.4.4.2.4 to 6. `smoothed` is only read for luma of over 4x4. It writes at least 8x8.
  void (*predict_intra)(const Border& border, const Border& smoothed, Block block, int mode,
                        std::uint8_t* to);
  // 8.5.3.3, of 16x16 luma and 8x8 chroma at any distance from the picture.
  void (*predict_luma)(const PlaneView& reference, Point corner, MotionVector vector, Weight weight,
                       std::uint8_t* to);
  void (*predict_chroma)(const PlaneView& reference, Point corner, MotionVector vector,
                         Weight weight, std::uint8_t* to);
  // 8.6.2 to 8.6.6. The extent may be empty.
  void (*reconstruct)(const std::uint8_t* prediction, const std::int16_t* levels, Block block,
                      Extent extent, int qp, std::uint8_t* to, std::ptrdiff_t stride);
  // 8.7.2.5.3 to 7.
  void (*filter_vertical_edge)(const Edge& edge);
  void (*filter_horizontal_edge)(const Edge& edge);
  // 8.7.3.2, from an area of the plane to a window on it, in whole multiples of kTreeSize across.
  // `line_above` stands for the plane's whole line above the area.
  void (*add_offsets)(const PlaneView& plane, const std::uint8_t* line_above,
                      const Offsets& offsets, const Window& to);
};

const Routines& ChooseRoutines(Target target);

}  // namespace dctsim::hevc

#endif  // DCTSIM_SRC_CODEC_HEVC_STANDARD_ROUTINES_H_
