// Room for some rows of a picture in YCbCr.

#ifndef DCTSIM_SRC_COLOUR_YCC_ROWS_H_
#define DCTSIM_SRC_COLOUR_YCC_ROWS_H_

#include <cstddef>
#include <cstdint>
#include <memory>

#include "frame/geometry.h"

namespace dctsim {

// Each row has room to the next multiple of this many luma samples, so that vectors can run over.
inline constexpr int kRowUnit = 64;

// Rows keep the numbers that they have in the picture.
class YccRows {
 public:
  YccRows() = default;
  // `memory` has BytesFor(width, chroma, luma.count()), or more.
  YccRows(std::uint8_t* memory, int width, ChromaFormat chroma, Rows luma);
  // Of whole planes, past whose rows a vector can be read.
  explicit YccRows(const PlaneViews& planes);

  static std::size_t BytesFor(int width, ChromaFormat chroma, int luma_rows);

  // For chroma, all those that the luma rows are upsampled from, even past the picture's edges.
  Rows rows(int plane) const { return planes_[plane].rows; }

  std::uint8_t* Row(int plane, int y) const {
    return planes_[plane].data + (y - planes_[plane].rows.begin) * planes_[plane].stride;
  }

  PlaneView View(int plane, const Rect& area) const {
    return {Row(plane, area.y) + area.x, area.width, area.height, planes_[plane].stride};
  }

  // Before they are filled, puts each row of Cr right after that of Cb, which is `width` samples
  // long. Nothing may then run over a row of Cb.
  void JoinChroma(int width) {
    planes_[1].stride *= 2;
    planes_[2] = planes_[1];
    planes_[2].data += width;
  }

  // Takes those of `rows` that it has room for.
  void CopyFrom(const YccRows& other, int plane, Rows rows) const;

 private:
  struct Plane {
    std::uint8_t* data = nullptr;
    std::ptrdiff_t stride = 0;
    Rows rows;
  };

  std::array<Plane, kMaxPlanes> planes_ = {};
};

// Aligned to a cache line, and not initialized, so that pages which go unused cost nothing.
class RowMemory {
 public:
  // Allocates only to grow, and then forgets its contents.
  std::uint8_t* Reserve(std::size_t bytes);

 private:
  struct alignas(kRowUnit) Line {
    std::array<std::uint8_t, kRowUnit> bytes;
  };

  std::unique_ptr<Line[]> lines_;  // NOLINT(modernize-avoid-c-arrays): a vector would clear them.
  std::size_t bytes_ = 0;
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_COLOUR_YCC_ROWS_H_
