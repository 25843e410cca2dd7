// Turns frames the way up that they are shown.

#ifndef DCTSIM_TOOLS_INPUT_UPRIGHT_H_
#define DCTSIM_TOOLS_INPUT_UPRIGHT_H_

#include <libexif/exif-data.h>

#include <cstring>

#include "frames.h"

namespace dctsim::tool {

// In this order.
struct Turn {
  // EXIF's number for it.
  static Turn OfOrientation(int number) {
    if (number < 1 || number > 8) return {};
    return {number > 4, number % 4 >= 2, (number - 1) % 4 >= 2};
  }

  static Turn OfExif(std::string_view tiff) {
    std::vector<std::uint8_t> data = {'E', 'x', 'i', 'f', 0, 0};
    data.insert(data.end(), tiff.begin(), tiff.end());
    const auto exif = Own<exif_data_unref>(exif_data_new_from_data(data.data(), data.size()));
    const auto* entry = exif_content_get_entry(Check(exif.get())->ifd[0], EXIF_TAG_ORIENTATION);
    if (entry == nullptr || entry->size < 2) return {};
    return OfOrientation(exif_get_short(entry->data, exif_data_get_byte_order(exif.get())));
  }

  // It takes (x, y) to (m[0] x + m[3] y, m[1] x + m[4] y).
  static Turn OfDisplayMatrix(const std::uint8_t* data, Warnings& warnings) {
    if (data == nullptr) return {};
    std::array<std::int32_t, 5> m;
    std::memcpy(m.data(), data, sizeof(m));
    if (m[0] != 0 && m[1] != 0) warnings.Lose("a rotation that is no right angle");
    if (std::llabs(m[0]) >= std::llabs(m[1])) return {false, m[0] < 0, m[4] < 0};
    return {true, m[3] < 0, m[1] < 0};
  }

  // To a frame in a plain format.
  FramePtr Apply(FramePtr frame) const {
    if (!transpose && !flip_x && !flip_y) return frame;
    // 4:2:2 on its side is no format.
    Layout layout = Layout::Of(*frame);
    if (transpose && layout.half_width && !layout.half_height) {
      frame = Convert(*frame, Layout{layout.colours, layout.alpha}.Plain());
    }
    FramePtr to = NewFrame(FormatOf(*frame), transpose ? frame->height : frame->width,
                           transpose ? frame->width : frame->height, frame.get());
    if (transpose) to->sample_aspect_ratio = av_inv_q(to->sample_aspect_ratio);
    for (int p = 0; p < av_pix_fmt_count_planes(FormatOf(*to)); ++p) {
      const auto [width, height] = SizeOf(*to, p);
      const std::ptrdiff_t bytes = DescriptorOf(*to).comp[0].step;
      const std::ptrdiff_t across = (transpose ? frame->linesize[p] : bytes) * (flip_x ? -1 : 1);
      const std::ptrdiff_t down = (transpose ? bytes : frame->linesize[p]) * (flip_y ? -1 : 1);
      const std::uint8_t* const corner =
          frame->data[p] - (flip_x ? (width - 1) * across : 0) - (flip_y ? (height - 1) * down : 0);
      for (int y = 0; y < height; ++y) {
        for (int byte = 0; byte < bytes; ++byte) {
          std::uint8_t* const row = RowOf(*to, y, p) + byte;
          for (int x = 0; x < width; ++x) row[x * bytes] = corner[y * down + x * across + byte];
        }
      }
    }
    return to;
  }

  bool transpose = false;
  bool flip_x = false;
  bool flip_y = false;
};

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_INPUT_UPRIGHT_H_
