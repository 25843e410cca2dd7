// JPEG, PNG, TIFF and WebP files go through the libraries that Pillow uses. FFmpeg's own decoders
// give other pixels, and lack some kinds of these files.

#ifndef DCTSIM_TOOLS_INPUT_STILLS_H_
#define DCTSIM_TOOLS_INPUT_STILLS_H_

#include <png.h>
#include <tiffio.h>
#include <webp/decode.h>

#include <cstdio>
#include <tiffio.hxx>

// It needs <cstdio> first.
#include <jerror.h>
#include <jpeglib.h>

#include "input/demuxer.h"
#include "input/upright.h"

namespace dctsim::tool {

// libjpeg and libpng want a handler that does not return, and leave nothing to undo on the stack.
[[noreturn]] inline void Refuse(const std::string& cause) { Fail(Damaged(cause)); }

inline FramePtr NewStill(bool grey, bool alpha, std::int64_t width, std::int64_t height) {
  CheckSize(width, height);
  const Layout layout = {grey ? Colours::kGrey : Colours::kRgb, alpha};
  FramePtr frame = NewFrame(layout.Plain(), static_cast<int>(width), static_cast<int>(height));
  frame->color_range = AVCOL_RANGE_JPEG;
  return frame;
}

inline FramePtr DecodeJpeg(const AVPacket& file, Warnings& warnings) {
  jpeg_error_mgr errors;
  jpeg_decompress_struct jpeg = {};
  jpeg.err = jpeg_std_error(&errors);
  errors.error_exit = [](auto* at) { Refuse(at->err->jpeg_message_table[at->err->msg_code]); };
  errors.emit_message = [](j_common_ptr at, int /*level*/) {
    const int code = at->err->msg_code;
    if (code == JWRN_JPEG_EOF || code == JWRN_HIT_MARKER) at->err->error_exit(at);
  };
  jpeg_create_decompress(&jpeg);
  const auto owner = Own<jpeg_destroy_decompress>(&jpeg);
  jpeg_mem_src(&jpeg, file.data, file.size);
  for (const int marker : {1, 2}) jpeg_save_markers(&jpeg, JPEG_APP0 + marker, 0xFFFF);
  jpeg_read_header(&jpeg, TRUE);
  Turn turn;
  for (jpeg_saved_marker_ptr each = jpeg.marker_list; each != nullptr; each = each->next) {
    const std::string_view data(reinterpret_cast<const char*>(each->data), each->data_length);
    if (data.starts_with("Exif") && data.size() > 6) turn = Turn::OfExif(data.substr(6));
    if (data.starts_with("ICC_PROFILE")) warnings.Lose("the colour profile");
  }
  FramePtr frame = NewStill(jpeg.num_components == 1, false, jpeg.image_width, jpeg.image_height);
  if (jpeg.num_components == 3) jpeg.out_color_space = JCS_EXT_BGRX;
  jpeg_start_decompress(&jpeg);
  for (int y = 0; y < frame->height; ++y) {
    std::uint8_t* row = RowOf(*frame, y);
    jpeg_read_scanlines(&jpeg, &row, 1);
    // Adobe's CMYK is inverted.
    for (int x = 0; x < frame->width && jpeg.num_components == 4; ++x, row += 4) {
      std::swap(row[0], row[2]);
      for (int c = 0; c < 3; ++c) row[c] = row[c] * row[3] / 255;
    }
  }
  return turn.Apply(std::move(frame));
}

inline FramePtr DecodePng(const AVPacket& file, Warnings& warnings) {
  const auto refuse = [](png_structp, const char* cause) { Refuse(cause); };
  const auto ignore = [](png_structp, const char* /*warning*/) {};
  png_structp png = Check(png_create_read_struct(PNG_LIBPNG_VER_STRING, nullptr, refuse, ignore));
  png_infop info = png_create_info_struct(png);
  const auto destroy = [&](png_structp self) { png_destroy_read_struct(&self, &info, nullptr); };
  const std::shared_ptr<png_struct> owner(png, destroy);
  const auto bytes = Own<fclose>(Check(fmemopen(file.data, file.size, "r")));
  png_init_io(png, bytes.get());
  png_read_info(png, info);
  if (png_get_bit_depth(png, info) > 8) warnings.Lose("16 bits a sample");
  if (png_get_valid(png, info, PNG_INFO_iCCP) != 0) warnings.Lose("the colour profile");
  const int type = png_get_color_type(png, info);
  const bool alpha = (type & PNG_COLOR_MASK_ALPHA) != 0 || png_get_valid(png, info, PNG_INFO_tRNS);
  FramePtr frame = NewStill((type & PNG_COLOR_MASK_COLOR) == 0, alpha,
                            png_get_image_width(png, info), png_get_image_height(png, info));
  png_set_expand(png);
  png_set_strip_16(png);
  png_set_bgr(png);
  if (frame->format == AV_PIX_FMT_BGR0) png_set_filler(png, 0xFF, PNG_FILLER_AFTER);
  for (int passes = png_set_interlace_handling(png); passes > 0; --passes) {
    for (int y = 0; y < frame->height; ++y) png_read_row(png, RowOf(*frame, y), nullptr);
  }
  png_read_end(png, info);
  png_uint_32 size = 0;
  png_bytep exif = nullptr;
  png_get_eXIf_1(png, info, &size, &exif);
  return Turn::OfExif({reinterpret_cast<const char*>(exif), size}).Apply(std::move(frame));
}

inline FramePtr DecodeTiff(const AVPacket& file, Warnings& warnings) {
  [[maybe_unused]] static const auto hushed = {TIFFSetErrorHandler({}), TIFFSetWarningHandler({})};
  std::istringstream bytes(std::string{BytesOf(file)});
  const auto tiff = Own<TIFFClose>(TIFFStreamOpen("", &bytes));
  if (tiff == nullptr) Refuse("it has no directory");
  // So that libtiff leaves the colours as they are stored.
  std::uint16_t count = 0;
  const std::uint16_t* kinds = nullptr;
  if (TIFFGetField(tiff.get(), TIFFTAG_EXTRASAMPLES, &count, &kinds) != 0 && count == 1 &&
      *kinds == EXTRASAMPLE_UNASSALPHA) {
    const std::uint16_t associated = EXTRASAMPLE_ASSOCALPHA;
    TIFFSetField(tiff.get(), TIFFTAG_EXTRASAMPLES, 1, &associated);
  }
  TIFFRGBAImage image = {};
  std::array<char, 1024> cause = {};
  if (TIFFRGBAImageBegin(&image, tiff.get(), 1, cause.data()) == 0) return nullptr;
  const auto owner = Own<TIFFRGBAImageEnd>(&image);
  if (image.bitspersample > 8) warnings.Lose(image.bitspersample, " bits a sample");
  if (TIFFLastDirectory(tiff.get()) == 0) warnings.Lose("the later pages");
  if (std::uint32_t size = 0; TIFFGetField(tiff.get(), TIFFTAG_ICCPROFILE, &size, &kinds) != 0) {
    warnings.Lose("the colour profile");
  }
  const FramePtr frame = NewStill(false, true, image.width, image.height);
  frame->format = AV_PIX_FMT_RGBA;
  frame->linesize[0] = 4 * frame->width;
  image.req_orientation = image.orientation;
  auto* const pixels = reinterpret_cast<std::uint32_t*>(frame->data[0]);
  if (!TIFFRGBAImageGet(&image, pixels, image.width, image.height)) Refuse("in its pixels");
  const bool grey = image.photometric <= PHOTOMETRIC_MINISBLACK;
  const Layout layout = {grey ? Colours::kGrey : Colours::kRgb, image.alpha != 0};
  return Turn::OfOrientation(image.orientation).Apply(Repack(*frame, layout.Plain()));
}

inline FramePtr DecodeWebp(const AVPacket& file) {
  WebPBitstreamFeatures features;
  if (WebPGetFeatures(file.data, file.size, &features) != VP8_STATUS_OK) Refuse("in its header");
  if (features.has_animation != 0) Fail("FFmpeg cannot read an animated WebP");
  FramePtr frame = NewStill(false, features.has_alpha != 0, features.width, features.height);
  if (!WebPDecodeBGRAInto(file.data, file.size, *frame->data, frame->buf[0]->size,
                          *frame->linesize)) {
    Refuse("in its pixels");
  }
  return frame;
}

// Upright, in a plain format. Null if it is left to FFmpeg. Throws if the file is not whole.
inline FramePtr DecodeStill(AVCodecID codec, const AVPacket& file, Warnings& warnings) {
  if (codec == AV_CODEC_ID_MJPEG) return DecodeJpeg(file, warnings);
  if (codec == AV_CODEC_ID_PNG) return DecodePng(file, warnings);
  if (codec == AV_CODEC_ID_TIFF) return DecodeTiff(file, warnings);
  // FFmpeg would fill in what is missing.
  if (codec == AV_CODEC_ID_QOI && !BytesOf(file).ends_with({"\0\0\0\1", 4})) Refuse("no end");
  return codec == AV_CODEC_ID_WEBP ? DecodeWebp(file) : nullptr;
}

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_INPUT_STILLS_H_
