#include "input/upright.h"

#include <algorithm>
#include <array>
#include <cstring>

namespace dctsim::tool {

Turn Turn::OfOrientation(int number) {
  if (number < 1 || number > 8) return {};
  return {number > 4, number % 4 >= 2, (number - 1) % 4 >= 2};
}

Turn Turn::OfExif(std::string_view exif) {
  // Zero past the end.
  const auto number = [&](std::size_t at, std::size_t length) {
    std::size_t value = 0;
    for (std::size_t i = 0; i < length && at + length <= exif.size(); ++i) {
      value =
          value << 8 | static_cast<std::uint8_t>(exif[at + (exif[0] == 'M' ? i : length - 1 - i)]);
    }
    return value;
  };
  const std::size_t directory = number(4, 4);
  for (std::size_t i = 0; i < number(directory, 2); ++i) {
    const std::size_t entry = directory + 2 + 12 * i;
    if (number(entry, 2) == 274) return OfOrientation(static_cast<int>(number(entry + 8, 2)));
  }
  return {};
}

// It takes (x, y) to (m[0] x + m[3] y, m[1] x + m[4] y).
Turn Turn::OfDisplayMatrix(const std::uint8_t* data, Warnings& warnings) {
  if (data == nullptr) return {};
  std::array<std::int32_t, 5> m;
  std::memcpy(m.data(), data, sizeof(m));
  if (m[0] != 0 && m[1] != 0) warnings.Lose("a rotation that is no right angle");
  if (std::llabs(m[0]) >= std::llabs(m[1])) return {false, m[0] < 0, m[4] < 0};
  return {true, m[3] < 0, m[1] < 0};
}

FramePtr Turn::Apply(FramePtr frame) const {
  if (!transpose && !flip_x && !flip_y) return frame;
  // 4:2:2 on its side is no format.
  if (Layout layout = Layout::Of(*frame); transpose && layout.half_width && !layout.half_height) {
    layout.half_width = false;
    frame = Convert(*frame, layout.Plain());
  }
  const auto format = FormatOf(*frame);
  FramePtr to = transpose ? NewFrame(format, frame->height, frame->width, frame.get())
                          : NewFrame(format, frame->width, frame->height, frame.get());
  if (transpose) to->sample_aspect_ratio = av_inv_q(to->sample_aspect_ratio);
  const AVPixFmtDescriptor& planes = *av_pix_fmt_desc_get(format);
  for (int p = 0; p < av_pix_fmt_count_planes(format); ++p) {
    const int width = AV_CEIL_RSHIFT(to->width, p % 3 != 0 ? planes.log2_chroma_w : 0);
    const int height = AV_CEIL_RSHIFT(to->height, p % 3 != 0 ? planes.log2_chroma_h : 0);
    const std::ptrdiff_t bytes = planes.comp[0].step;
    std::ptrdiff_t across = transpose ? frame->linesize[p] : bytes;
    std::ptrdiff_t down = transpose ? bytes : frame->linesize[p];
    const std::uint8_t* const corner =
        frame->data[p] + (flip_x ? (width - 1) * across : 0) + (flip_y ? (height - 1) * down : 0);
    across *= flip_x ? -1 : 1;
    down *= flip_y ? -1 : 1;
    for (std::ptrdiff_t y = 0; y < height; ++y) {
      for (int byte = 0; byte < bytes; ++byte) {
        std::uint8_t* const row = to->data[p] + y * to->linesize[p] + byte;
        for (int x = 0; x < width; ++x) row[x * bytes] = corner[y * down + x * across + byte];
      }
    }
  }
  return to;
}

}  // namespace dctsim::tool
