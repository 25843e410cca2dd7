#include "colour/row_ends.h"

#include <algorithm>
#include <cstring>

namespace dctsim {
namespace {

// Of packed pixels.
std::uint8_t* FirstByteOf(const PlaneViews& rgb) { return rgb[1].data - 1; }

// A row is three runs of bytes, or one if packed. That ends with its last colour.
void CopyPixels(const PlaneViews& from, const PlaneViews& to, Size size) {
  const bool packed = from[0].step > 1;
  const int bytes = packed ? (size.width - 1) * from[0].step + 3 : size.width;
  for (int run = 0; run < (packed ? 1 : kMaxPlanes); ++run) {
    const std::uint8_t* const source = packed ? FirstByteOf(from) : from[run].data;
    std::uint8_t* const target = packed ? FirstByteOf(to) : to[run].data;
    for (int y = 0; y < size.height; ++y) {
      std::memcpy(target + y * to[run].stride, source + y * from[run].stride, bytes);
    }
  }
}

}  // namespace

RowEnds::RowEnds(const PlaneViews& rgb, int x, Rows rows, int width)
    : ends_(Cropped(rgb, {x, rows.begin, rgb[0].width - x, std::min(rows.count(), kMaxRows)})) {
  const auto [data, count, height, stride, step] = ends_[0];
  const std::ptrdiff_t pitch = std::ptrdiff_t{std::max(step, 3)} * width;
  for (int p = 0; p < kMaxPlanes; ++p) {
    const std::ptrdiff_t first = step > 1 ? rgb[p].data - FirstByteOf(rgb) : p * width;
    copy_[p] = {&bytes_[first], width, height, pitch, step};
  }
  std::fill_n(bytes_.begin(), height * pitch, 0);
  CopyPixels(ends_, copy_, {count, height});
}

void RowEnds::RepeatLastPixels() const {
  const int count = ends_[0].width;
  for (const PlaneView colour : copy_) {
    for (int y = 0; y < colour.height; ++y) {
      const std::uint8_t last = *At(colour, count - 1, y);
      for (int x = count; x < RoundUp(count, 16); ++x) *At(colour, x, y) = last;
    }
  }
}

void RowEnds::WriteBack() const { CopyPixels(copy_, ends_, {ends_[0].width, ends_[0].height}); }

}  // namespace dctsim
