// Rectangles, planes and subsampling.

#ifndef DCTSIM_SRC_FRAME_GEOMETRY_H_
#define DCTSIM_SRC_FRAME_GEOMETRY_H_

#include <algorithm>

#include "dctsim/frame.h"

namespace dctsim {

constexpr int DivideUp(int value, int divisor) { return (value + divisor - 1) / divisor; }

constexpr int RoundUp(int value, int unit) { return DivideUp(value, unit) * unit; }

struct Point {
  int x = 0;
  int y = 0;

  bool operator==(const Point&) const = default;
};

struct Size {
  int width = 0;
  int height = 0;

  bool operator==(const Size&) const = default;
};

struct Rect {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;
};

// Rows from `begin` up to, but not including, `end`.
struct Rows {
  int begin = 0;
  int end = 0;

  constexpr int count() const { return end - begin; }
};

// The part of `area` that lies inside `plane`. It may have no width or no height.
constexpr Rect Clip(const Rect& area, const PlaneView& plane) {
  const int x = std::max(area.x, 0);
  const int y = std::max(area.y, 0);
  return {x, y, std::max(std::min(area.x + area.width, plane.width) - x, 0),
          std::max(std::min(area.y + area.height, plane.height) - y, 0)};
}

constexpr std::uint8_t* At(const PlaneView& plane, std::ptrdiff_t x, std::ptrdiff_t y) {
  return plane.data + y * plane.stride + x * plane.step;
}

// Luma samples for each sample of a plane.
struct Subsampling {
  int x = 1;
  int y = 1;
};

inline constexpr int kMaxPlanes = 3;

using PlaneViews = std::array<PlaneView, kMaxPlanes>;

// Of planes that have one size.
constexpr PlaneViews Cropped(PlaneViews planes, const Rect& area) {
  for (PlaneView& plane : planes) {
    plane = {At(plane, area.x, area.y), area.width, area.height, plane.stride, plane.step};
  }
  return planes;
}

constexpr int PlaneCount(ChromaFormat format) {
  return format == ChromaFormat::kGray ? 1 : kMaxPlanes;
}

constexpr Subsampling SubsamplingOf(ChromaFormat format, int plane) {
  if (plane == 0) return {};
  return {format == ChromaFormat::k420 || format == ChromaFormat::k422 ? 2 : 1,
          format == ChromaFormat::k420 ? 2 : 1};
}

constexpr Size PlaneSize(Size luma, Subsampling subsampling) {
  return {DivideUp(luma.width, subsampling.x), DivideUp(luma.height, subsampling.y)};
}

}  // namespace dctsim

#endif  // DCTSIM_SRC_FRAME_GEOMETRY_H_
