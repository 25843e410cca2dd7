#include "frame/picture.h"

#include <algorithm>

namespace dctsim {
namespace {

// Where in a plane of the picture the settings want a block edge.
Point EdgeOf(const Settings& settings, Subsampling subsampling, Structure structure) {
  Point edge = {settings.grid_x / subsampling.x, settings.grid_y / subsampling.y};
  // A field's first row at or below that row of the frame.
  if (structure == Structure::kTopField) edge.y = (edge.y + 1) / 2;
  if (structure == Structure::kBottomField) edge.y /= 2;
  return edge;
}

void LayBlocks(const Settings& settings, int n, Picture& picture) {
  for (PicturePlane& plane : picture.planes) {
    if (plane.empty()) continue;
    const Point edge = EdgeOf(settings, plane.subsampling, picture.structure);
    const Point origin = {edge.x - DivideUp(edge.x, n) * n, edge.y - DivideUp(edge.y, n) * n};
    plane.grid = {origin.x, origin.y, DivideUp(plane.view.width - origin.x, n) * n,
                  DivideUp(plane.view.height - origin.y, n) * n};
  }
}

// All planes share the macroblocks, so the edge is the same number of them into each.
void LayMacroblocks(const Settings& settings, Picture& picture) {
  const Point luma_edge = EdgeOf(settings, {}, picture.structure);
  Size& count = picture.macroblocks;
  for (PicturePlane& plane : picture.planes) {
    if (plane.empty()) continue;
    const Size unit = plane.macroblock();
    const Point edge = EdgeOf(settings, plane.subsampling, picture.structure);
    plane.grid.x = edge.x - DivideUp(luma_edge.x, kMacroblockSize) * unit.width;
    plane.grid.y = edge.y - DivideUp(luma_edge.y, kMacroblockSize) * unit.height;
    count.width = std::max(count.width, DivideUp(plane.view.width - plane.grid.x, unit.width));
    count.height = std::max(count.height, DivideUp(plane.view.height - plane.grid.y, unit.height));
  }
  for (PicturePlane& plane : picture.planes) {
    if (plane.empty()) continue;
    plane.grid.width = count.width * plane.macroblock().width;
    plane.grid.height = count.height * plane.macroblock().height;
  }
}

}  // namespace

PictureSequence::PictureSequence(Scan scan, FieldMode mode) {
  if (IsSingleField(scan)) {
    structures_[0] = scan == Scan::kTopField ? Structure::kTopField : Structure::kBottomField;
  } else if (mode == FieldMode::kField ||
             (mode == FieldMode::kAuto && scan == Scan::kInterleaved)) {
    structures_ = {Structure::kTopField, Structure::kBottomField};
    count_ = 2;
  }
}

PlaneView RowsOf(const PlaneView& plane, Structure structure) {
  if (structure == Structure::kFrame) return plane;
  const int first = structure == Structure::kTopField ? 0 : 1;
  if (plane.height <= first) return {};
  return {At(plane, 0, first), plane.width, DivideUp(plane.height - first, 2), 2 * plane.stride,
          plane.step};
}

Rect Picture::BandOf(int plane, int band) const {
  const Rect& grid = planes[plane].grid;
  const int height = planes[plane].subsampling.y == 1 ? band_height : band_height / 2;
  return {grid.x, grid.y + band * height, grid.width,
          std::clamp(grid.height - band * height, 0, height)};
}

bool Picture::LastBandMissesAPlane() const {
  for (int p = 0; p < kMaxPlanes; ++p) {
    const Rect band = BandOf(p, bands - 1);
    if (band.height > 0 && band.y >= planes[p].view.height) return true;
  }
  return false;
}

PlaneViews PlanesOf(PlaneViews planes, int count, Scan scan, Structure structure) {
  if (IsSingleField(scan)) return planes;
  for (int p = 0; p < count; ++p) planes[p] = RowsOf(planes[p], structure);
  return planes;
}

Picture MakePicture(const PlaneViews& planes, ChromaFormat chroma, Structure structure,
                    const Settings& settings, Tiling tiling) {
  Picture picture;
  picture.structure = structure;
  picture.chroma = chroma;
  const std::array<bool, kMaxPlanes> selected = {settings.planes.y, settings.planes.u,
                                                 settings.planes.v};
  for (int p = 0; p < PlaneCount(chroma); ++p) {
    PicturePlane& plane = picture.planes[p];
    plane.view = planes[p];
    plane.subsampling = SubsamplingOf(chroma, p);
    plane.coded = selected[p] && !plane.empty();
  }
  if (tiling.macroblocks) {
    LayMacroblocks(settings, picture);
  } else {
    LayBlocks(settings, tiling.block, picture);
  }

  // One tile of 4:2:0 chroma.
  picture.band_height = 2 * std::max(tiling.block, kMacroblockSize);
  // Each band has a fixed cost, and two such still fit the nearest cache.
  if (!tiling.macroblocks && planes[0].width <= 256) picture.band_height *= 2;
  for (const PicturePlane& plane : picture.planes) {
    picture.bands = std::max(
        picture.bands, DivideUp(plane.grid.height * plane.subsampling.y, picture.band_height));
  }
  return picture;
}

}  // namespace dctsim
