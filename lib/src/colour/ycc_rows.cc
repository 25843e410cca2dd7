#include "colour/ycc_rows.h"

#include <algorithm>
#include <cstring>

namespace dctsim {
namespace {

// An odd number of cache lines, so that the rows of a tile fall into different sets of the cache.
std::ptrdiff_t StrideOf(int width, Subsampling subsampling) {
  return std::ptrdiff_t{DivideUp(width, subsampling.x * kRowUnit) | 1} * kRowUnit;
}

int RoomFor(int luma_rows, Subsampling subsampling) {
  return subsampling.y == 1 ? luma_rows : luma_rows / 2 + 2;
}

}  // namespace

YccRows::YccRows(std::uint8_t* memory, int width, ChromaFormat chroma, Rows luma) {
  for (int p = 0; p < kMaxPlanes; ++p) {
    const Subsampling subsampling = SubsamplingOf(chroma, p);
    const Rows rows = subsampling.y == 1 ? luma : Rows{(luma.begin - 1) >> 1, luma.end / 2 + 1};
    planes_[p] = {memory, StrideOf(width, subsampling), rows};
    memory += planes_[p].stride * RoomFor(luma.count(), subsampling);
  }
}

YccRows::YccRows(const PlaneViews& planes) {
  for (int p = 0; p < kMaxPlanes; ++p) {
    planes_[p] = {planes[p].data, planes[p].stride, {0, planes[p].height}};
  }
}

std::size_t YccRows::BytesFor(int width, ChromaFormat chroma, int luma_rows) {
  std::size_t bytes = 0;
  for (int p = 0; p < kMaxPlanes; ++p) {
    const Subsampling subsampling = SubsamplingOf(chroma, p);
    bytes += StrideOf(width, subsampling) * RoomFor(luma_rows, subsampling);
  }
  return bytes;
}

void YccRows::CopyFrom(const YccRows& other, int plane, Rows rows) const {
  const Plane& own = planes_[plane];
  for (int y = std::max(rows.begin, own.rows.begin); y < std::min(rows.end, own.rows.end); ++y) {
    std::memcpy(Row(plane, y), other.Row(plane, y), own.stride);
  }
}

std::uint8_t* RowMemory::Reserve(std::size_t bytes) {
  if (bytes > bytes_) {
    lines_.reset(new Line[bytes / kRowUnit + 1]);  // NOLINT(modernize-make-unique): as above.
    bytes_ = bytes;
  }
  return reinterpret_cast<std::uint8_t*>(lines_.get());
}

}  // namespace dctsim
