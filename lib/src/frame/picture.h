// A picture is what gets coded as a whole: a frame, or one field. This lays the block grid on it.

#ifndef DCTSIM_SRC_FRAME_PICTURE_H_
#define DCTSIM_SRC_FRAME_PICTURE_H_

#include <array>

#include "frame/block.h"
#include "frame/geometry.h"

namespace dctsim {

enum class Structure { kFrame, kTopField, kBottomField };

// Where a picture's history is kept. A frame shares it with the top field.
constexpr int ParityOf(Structure structure) { return structure == Structure::kBottomField ? 1 : 0; }

// The pictures that a frame is coded as: one or two.
class PictureSequence {
 public:
  PictureSequence(Scan scan, FieldMode mode);

  const Structure* begin() const { return structures_.data(); }
  const Structure* end() const { return begin() + count_; }

 private:
  std::array<Structure, 2> structures_ = {};
  int count_ = 1;
};

// The rows of a frame's plane that belong to a picture. There may be none.
PlaneView RowsOf(const PlaneView& plane, Structure structure);

constexpr bool IsSingleField(Scan scan) {
  return scan == Scan::kTopField || scan == Scan::kBottomField;
}

// A frame without its samples.
struct FrameFormat {
  Size size;
  ChromaFormat chroma = ChromaFormat::k420;
  Scan scan = Scan::kProgressive;

  // Whether one can be predicted from the other.
  bool Matches(const FrameFormat& other) const {
    return size == other.size && chroma == other.chroma &&
           IsSingleField(scan) == IsSingleField(other.scan);
  }
};

// One picture's part of the first `count` planes of a view.
PlaneViews PlanesOf(PlaneViews planes, int count, Scan scan, Structure structure);

struct PicturePlane {
  PlaneView view;
  Subsampling subsampling;
  Rect grid;           // The whole blocks that cover the view. It starts at or before (0, 0).
  bool coded = false;  // False if the settings leave the plane untouched.
  int padding = 0;  // Columns at the right of the view that are coded, but are not of the picture.
  bool roomy = false;  // Whether the view's memory goes on over the grid, and is free to use there.
  bool cached = false;  // Whether the view has only just been written, and so needs no fetching.

  bool empty() const { return view.height == 0; }
  Size macroblock() const {
    const auto side = [](int by) { return by == 1 ? kMacroblockSize : kMacroblockSize / 2; };
    return {side(subsampling.x), side(subsampling.y)};
  }
};

// How a codec divides a picture.
struct Tiling {
  int block = 8;             // Samples along a block's side.
  bool macroblocks = false;  // Whether the planes share a grid of them, or each has its own blocks.
};

// Threads share a picture in bands of whole tiles and macroblocks. No result depends on which
// thread takes a band, or when.
struct Picture {
  Structure structure = Structure::kFrame;
  ChromaFormat chroma = ChromaFormat::k420;
  std::array<PicturePlane, kMaxPlanes> planes = {};  // Those that do not exist are empty.
  Size macroblocks;                                  // Only under Tiling::macroblocks.
  int band_height = 0;                               // In luma rows.
  int bands = 0;

  // The part of a plane's grid that lies in one band.
  Rect BandOf(int plane, int band) const;

  // Whether it has macroblocks wholly below some plane, which only another calls for.
  bool LastBandMissesAPlane() const;
};

Picture MakePicture(const PlaneViews& planes, ChromaFormat chroma, Structure structure,
                    const Settings& settings, Tiling tiling);

}  // namespace dctsim

#endif  // DCTSIM_SRC_FRAME_PICTURE_H_
