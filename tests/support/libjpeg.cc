#include "support/libjpeg.h"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <span>
#include <stdexcept>

// It needs FILE and size_t declared first.
#include <jpeglib.h>

#include "support/rgb.h"
#include "support/scan_reader.h"

namespace dctsim::test {
namespace {

struct Encoder {
  Encoder(int width, int height, int components) {
    info.err = jpeg_std_error(&errors);
    jpeg_create_compress(&info);
    jpeg_mem_dest(&info, &file, &size);
    info.image_width = width;
    info.image_height = height;
    info.input_components = components;
    info.in_color_space = components == 1 ? JCS_GRAYSCALE : JCS_YCbCr;
    jpeg_set_defaults(&info);
    info.dct_method = JDCT_ISLOW;
  }
  Encoder(const Encoder&) = delete;
  Encoder& operator=(const Encoder&) = delete;
  ~Encoder() {
    jpeg_destroy_compress(&info);
    std::free(file);
  }

  jpeg_compress_struct info = {};
  jpeg_error_mgr errors = {};
  unsigned char* file = nullptr;
  unsigned long size = 0;
};

struct Decoder {
  explicit Decoder(const Encoder& encoder) {
    info.err = jpeg_std_error(&errors);
    jpeg_create_decompress(&info);
    jpeg_mem_src(&info, encoder.file, encoder.size);
    jpeg_read_header(&info, TRUE);
    info.dct_method = JDCT_ISLOW;
  }
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;
  ~Decoder() { jpeg_destroy_decompress(&info); }

  jpeg_decompress_struct info = {};
  jpeg_error_mgr errors = {};
};

void WriteInterleaved(const Image& image, int quality, Encoder& encoder) {
  jpeg_compress_struct& info = encoder.info;
  jpeg_set_quality(&info, quality, TRUE);
  info.raw_data_in = TRUE;
  info.comp_info[0].h_samp_factor = image.plane_count() == 1 ? 1 : 1 << image.ShiftX(1);
  info.comp_info[0].v_samp_factor = 1 << image.ShiftY(1);
  jpeg_start_compress(&info, TRUE);
  const int mcu_height = 8 * info.max_v_samp_factor;
  for (int top = 0; top < image.height(); top += mcu_height) {
    Image strip = Crop(image, 0, top, image.width() + 16, mcu_height);
    std::array<std::array<JSAMPROW, 16>, 3> rows = {};
    for (int p = 0; p < strip.plane_count(); ++p) {
      for (int y = 0; y < strip.planes[p].height; ++y) rows[p][y] = &strip.planes[p].at(0, y);
    }
    std::array<JSAMPARRAY, 3> planes = {rows[0].data(), rows[1].data(), rows[2].data()};
    jpeg_write_raw_data(&info, planes.data(), mcu_height);
  }
  jpeg_finish_compress(&info);
}

// Table 0 is the luma's, and 1 the chroma's.
void SetTable(int index, const Settings& settings, Encoder& encoder) {
  const int quality =
      index > 0 && settings.chroma_quality >= 0 ? settings.chroma_quality : settings.quality;
  const Table base =
      (index == 0 ? settings.luma_table : settings.chroma_table).value_or(JpegSteps(50, index));
  const std::vector<unsigned> steps(base.begin(), base.end());
  jpeg_add_quant_table(&encoder.info, index, steps.data(), jpeg_quality_scaling(quality), TRUE);
}

std::vector<JSAMPROW> RowsOf(const PackedRgb& packed) {
  const PlaneView& red = packed.view().planes[0];
  std::vector<JSAMPROW> rows(red.height);
  for (int y = 0; y < red.height; ++y) rows[y] = red.data + y * red.stride;
  return rows;
}

void WriteRgb(const Image& rgb, const Settings& settings, Encoder& encoder) {
  jpeg_compress_struct& info = encoder.info;
  info.in_color_space = JCS_RGB;
  for (const int index : {0, 1}) SetTable(index, settings, encoder);
  info.comp_info[0].h_samp_factor = settings.subsampling == ChromaFormat::k444 ? 1 : 2;
  info.comp_info[0].v_samp_factor = settings.subsampling == ChromaFormat::k420 ? 2 : 1;
  const PackedRgb packed(rgb, {});
  jpeg_start_compress(&info, TRUE);
  jpeg_write_scanlines(&info, RowsOf(packed).data(), rgb.height());
  jpeg_finish_compress(&info);
}

// `image` has the sizes of the file's planes.
JpegScan ReadScan(const Encoder& encoder, const Image& image) {
  const Decoder decoder(encoder);
  const jpeg_decompress_struct& info = decoder.info;

  ScanReader reader(info.src->next_input_byte);
  std::array<int, 3> dc = {};
  double levels = 0;
  double nonzero = 0;
  for (int y = 0; y * 8 * info.max_v_samp_factor < image.height(); ++y) {
    for (int x = 0; x * 8 * info.max_h_samp_factor < image.width(); ++x) {
      for (const jpeg_component_info& c : std::span(info.comp_info, info.num_components)) {
        for (int block = 0; block < c.h_samp_factor * c.v_samp_factor; ++block) {
          const int count =
              reader.ReadBlock(*info.dc_huff_tbl_ptrs[c.dc_tbl_no],
                               *info.ac_huff_tbl_ptrs[c.ac_tbl_no], dc[c.component_index]);
          const Plane& plane = image.planes[c.component_index];
          if (8 * (x * c.h_samp_factor + block % c.h_samp_factor) < plane.width &&
              8 * (y * c.v_samp_factor + block / c.h_samp_factor) < plane.height) {
            levels += 64;
            nonzero += count;
          }
        }
      }
    }
  }
  if (!reader.at_end_marker()) throw std::runtime_error("the scan was misread");
  return {reader.bits_read(), (levels - nonzero) / levels};
}

}  // namespace

Plane JpegRoundTrip(const Plane& plane, int plane_index, const Settings& settings) {
  Plane result = plane;
  if (plane.height == 0) return result;
  const int table_index = std::min(plane_index, 1);
  Encoder encoder(plane.width, plane.height, 1);
  SetTable(table_index, settings, encoder);
  encoder.info.comp_info[0].quant_tbl_no = table_index;
  std::vector<JSAMPROW> rows(plane.height);
  for (int y = 0; y < plane.height; ++y) rows[y] = &result.at(0, y);
  jpeg_start_compress(&encoder.info, TRUE);
  jpeg_write_scanlines(&encoder.info, rows.data(), plane.height);
  jpeg_finish_compress(&encoder.info);

  Decoder decoder(encoder);
  jpeg_start_decompress(&decoder.info);
  for (JSAMPROW& row : rows) jpeg_read_scanlines(&decoder.info, &row, 1);
  return result;
}

Image JpegRoundTrip(Image image, const Settings& settings) {
  const std::array<bool, 3> selected = {settings.planes.y, settings.planes.u, settings.planes.v};
  for (int p = 0; p < image.plane_count(); ++p) {
    Plane& plane = image.planes[p];
    if (!selected[p]) continue;
    if (settings.field_mode == FieldMode::kField) {
      plane = Weave(JpegRoundTrip(Field(plane, 0), p, settings),
                    JpegRoundTrip(Field(plane, 1), p, settings));
      continue;
    }
    plane = OnGrid(plane, settings.grid_x >> image.ShiftX(p), settings.grid_y >> image.ShiftY(p),
                   [&](const Plane& padded) { return JpegRoundTrip(padded, p, settings); });
  }
  return image;
}

Clip JpegRoundTrip(Clip clip, const Settings& settings) {
  for (Image& image : clip) image = JpegRoundTrip(image, settings);
  return clip;
}

JpegScan MeasureJpegScan(const Image& image, int quality) {
  Encoder encoder(image.width(), image.height(), image.plane_count());
  WriteInterleaved(image, quality, encoder);
  return ReadScan(encoder, image);
}

JpegScan MeasureRgbJpegScan(const Image& rgb, const Settings& settings) {
  Encoder encoder(rgb.width(), rgb.height(), 3);
  WriteRgb(rgb, settings, encoder);
  return ReadScan(encoder, Image(rgb.width(), rgb.height(), settings.subsampling));
}

Image RgbJpegRoundTrip(const Image& rgb, const Settings& settings) {
  Encoder encoder(rgb.width(), rgb.height(), 3);
  WriteRgb(rgb, settings, encoder);
  Decoder decoder(encoder);
  jpeg_start_decompress(&decoder.info);
  const PackedRgb packed(rgb, {});
  for (JSAMPROW& row : RowsOf(packed)) jpeg_read_scanlines(&decoder.info, &row, 1);
  return packed.Unpack();
}

Table JpegSteps(int quality, int plane_index) {
  Encoder encoder(8, 8, 3);
  jpeg_set_quality(&encoder.info, quality, TRUE);
  Table steps = {};
  std::ranges::copy(encoder.info.quant_tbl_ptrs[std::min(plane_index, 1)]->quantval, steps.begin());
  jpeg_abort_compress(&encoder.info);
  return steps;
}

}  // namespace dctsim::test
