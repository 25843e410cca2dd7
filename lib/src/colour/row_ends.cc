#include "colour/row_ends.h"

#include <algorithm>
#include <cstring>

#include "colour/conversion.h"

namespace dctsim {

void CopyPixels(const PlaneViews& from, const PlaneViews& to) {
  for (int p = 0; p < kMaxPlanes; ++p) {
    const PlaneView source = BytesOf(from)[p];
    const PlaneView target = BytesOf(to)[p];
    for (int y = 0; y < source.height; ++y) {
      std::memcpy(At(target, 0, y), At(source, 0, y), std::min(source.width, target.width));
    }
  }
}

RowEnds::RowEnds(const PlaneViews& rgb, int x, Rows rows, int width)
    : ends_(Cropped(rgb, {x, rows.begin, rgb[0].width - x, std::min(rows.count(), kMaxRows)})) {
  const int height = ends_[0].height;
  const int step = ends_[0].step;
  const std::ptrdiff_t pitch = std::ptrdiff_t{std::max(step, 3)} * width;
  for (int p = 0; p < kMaxPlanes; ++p) {
    const std::ptrdiff_t first = step > 1 ? rgb[p].data - BytesOf(rgb)[0].data : p * width;
    copy_[p] = {&bytes_[first], width, height, pitch, step};
  }
  std::fill_n(bytes_.begin(), height * pitch, 0);
  CopyPixels(ends_, copy_);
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

void RowEnds::WriteBack() const { CopyPixels(copy_, ends_); }

}  // namespace dctsim
