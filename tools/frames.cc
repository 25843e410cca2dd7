#include "frames.h"

extern "C" {
#include <libswscale/swscale.h>
}

#include <map>

namespace dctsim::tool {
namespace {

GstVideoFormat VideoFormatOf(const AVFrame& frame) {
  static const std::map<int, GstVideoFormat> formats = {
      {AV_PIX_FMT_GRAY8, GST_VIDEO_FORMAT_GRAY8},   {AV_PIX_FMT_BGR0, GST_VIDEO_FORMAT_BGRx},
      {AV_PIX_FMT_BGRA, GST_VIDEO_FORMAT_BGRA},     {AV_PIX_FMT_YUV420P, GST_VIDEO_FORMAT_I420},
      {AV_PIX_FMT_YUVA420P, GST_VIDEO_FORMAT_A420}, {AV_PIX_FMT_YUV422P, GST_VIDEO_FORMAT_Y42B},
      {AV_PIX_FMT_YUVA422P, GST_VIDEO_FORMAT_Y42B}, {AV_PIX_FMT_YUV444P, GST_VIDEO_FORMAT_Y444},
      {AV_PIX_FMT_YUVA444P, GST_VIDEO_FORMAT_Y444}, {AV_PIX_FMT_YA8, GST_VIDEO_FORMAT_GRAY8},
      {AV_PIX_FMT_RGB24, GST_VIDEO_FORMAT_RGB},     {AV_PIX_FMT_RGBA, GST_VIDEO_FORMAT_RGBA}};
  return formats.contains(frame.format) ? formats.at(frame.format) : GST_VIDEO_FORMAT_UNKNOWN;
}

bool FitsGStreamer(const AVFrame& frame) {
  return gst_video_format_get_info(VideoFormatOf(frame))->n_components ==
         DescriptorOf(frame).nb_components;
}

GstVideoFrame VideoFrameOf(const AVFrame& frame) {
  GstVideoFrame view = {};
  view.info = VideoInfoOf(frame);
  std::copy_n(frame.data, GST_VIDEO_MAX_PLANES, view.data);
  return view;
}

}  // namespace

Layout Layout::Of(const AVFrame& frame) {
  const AVPixFmtDescriptor& format = DescriptorOf(frame);
  const bool rgb = (format.flags & (AV_PIX_FMT_FLAG_RGB | AV_PIX_FMT_FLAG_PAL)) != 0;
  const Colours other = format.nb_components < 3 ? Colours::kGrey : Colours::kYuv;
  Layout layout = {rgb ? Colours::kRgb : other, (format.flags & AV_PIX_FMT_FLAG_ALPHA) != 0,
                   format.log2_chroma_w > 0, format.log2_chroma_w > 0 && format.log2_chroma_h > 0};
  if ((format.flags & AV_PIX_FMT_FLAG_PAL) != 0) {
    const auto* const palette = reinterpret_cast<const std::uint32_t*>(frame.data[1]);
    layout.alpha = std::any_of(palette, palette + AVPALETTE_COUNT,
                               [](std::uint32_t entry) { return entry != 0 && entry >> 24 < 255; });
  }
  return layout;
}

AVPixelFormat Layout::Plain() const {
  if (colours == Colours::kGrey) return alpha ? AV_PIX_FMT_YA8 : AV_PIX_FMT_GRAY8;
  if (colours == Colours::kRgb) return alpha ? AV_PIX_FMT_BGRA : AV_PIX_FMT_BGR0;
  if (half_height) return alpha ? AV_PIX_FMT_YUVA420P : AV_PIX_FMT_YUV420P;
  if (half_width) return alpha ? AV_PIX_FMT_YUVA422P : AV_PIX_FMT_YUV422P;
  return alpha ? AV_PIX_FMT_YUVA444P : AV_PIX_FMT_YUV444P;
}

FramePtr NewFrame(AVPixelFormat format, int width, int height, const AVFrame* like) {
  FramePtr frame(Check(av_frame_alloc()));
  if (like != nullptr) Check(av_frame_copy_props(frame.get(), like));
  frame->format = format;
  frame->width = width;
  frame->height = height;
  Check(av_frame_get_buffer(frame.get(), 0));
  return frame;
}

// What the frame does not state is as players guess it from the size.
GstVideoInfo VideoInfoOf(const AVFrame& frame) {
  GstVideoInfo info;
  gst_video_info_set_format(&info, VideoFormatOf(frame), frame.width, frame.height);
  std::copy_n(frame.linesize, GST_VIDEO_MAX_PLANES, info.stride);
  if (!GST_VIDEO_INFO_IS_YUV(&info)) return info;
  if (frame.color_range == AVCOL_RANGE_JPEG) info.colorimetry.range = GST_VIDEO_COLOR_RANGE_0_255;
  const GstVideoColorMatrix matrix = gst_video_color_matrix_from_iso(frame.colorspace);
  if (matrix > GST_VIDEO_COLOR_MATRIX_RGB) info.colorimetry.matrix = matrix;
  if (frame.chroma_location == AVCHROMA_LOC_LEFT) info.chroma_site = GST_VIDEO_CHROMA_SITE_MPEG2;
  if (frame.chroma_location == AVCHROMA_LOC_CENTER) info.chroma_site = GST_VIDEO_CHROMA_SITE_JPEG;
  return info;
}

void CopyComponent(const AVFrame& from, int source, AVFrame& to, int target) {
  const auto [width, height] = SizeOf(to, target);
  const AVComponentDescriptor place = DescriptorOf(to).comp[target];
  const AVPixFmtDescriptor& format = DescriptorOf(from);
  const int shift = format.comp[source].depth - 8;
  std::vector<std::uint16_t> row(width);
  for (int y = 0; y < height; ++y) {
    av_read_image_line(row.data(), const_cast<const std::uint8_t**>(from.data), from.linesize,
                       &format, 0, y, source, width, 0);
    std::uint8_t* const first = RowOf(to, y, place.plane) + place.offset;
    for (std::ptrdiff_t x = 0; x < width; ++x) first[x * place.step] = row[x] >> shift;
  }
}

FramePtr Repack(const AVFrame& from, AVPixelFormat format) {
  FramePtr to = NewFrame(format, from.width, from.height, &from);
  const int given = DescriptorOf(from).nb_components;
  for (int c = 0, wanted = DescriptorOf(*to).nb_components; c < wanted; ++c) {
    const bool alpha = wanted % 2 == 0 && c == wanted - 1;
    CopyComponent(from, alpha ? given - 1 : given < 3 ? 0 : c, *to, c);
  }
  return to;
}

// Where it can, this converts as videoconvert and videoscale would in a pipeline.
FramePtr Convert(const AVFrame& from, FramePtr to) {
  if (FitsGStreamer(from) && FitsGStreamer(*to)) {
    GstVideoFrame source = VideoFrameOf(from);
    GstVideoFrame target = VideoFrameOf(*to);
    // It wants both alike, and crashes on a field with no rows.
    if (HasFields(from) && std::min(from.height, to->height) > 3) {
      source.info.interlace_mode = target.info.interlace_mode =
          GST_VIDEO_INTERLACE_MODE_INTERLEAVED;
    }
    const auto converter = Own<gst_video_converter_free>(Check(gst_video_converter_new(
        &source.info, &target.info,
        gst_structure_new("options", GST_VIDEO_CONVERTER_OPT_DITHER_METHOD,
                          GST_TYPE_VIDEO_DITHER_METHOD, GST_VIDEO_DITHER_NONE,
                          GST_VIDEO_CONVERTER_OPT_RESAMPLER_METHOD, GST_TYPE_VIDEO_RESAMPLER_METHOD,
                          GST_VIDEO_RESAMPLER_METHOD_LINEAR, nullptr))));
    gst_video_converter_frame(converter.get(), &source, &target);
    return to;
  }
  const auto scaler = Own<sws_freeContext>(sws_getContext(
      from.width, from.height, FormatOf(from), to->width, to->height, FormatOf(*to),
      SWS_BILINEAR | SWS_ACCURATE_RND | SWS_FULL_CHR_H_INT, nullptr, nullptr, nullptr));
  if (scaler == nullptr) Check(AVERROR(ENOTSUP));
  const int* const matrix = sws_getCoefficients(from.colorspace);
  sws_setColorspaceDetails(scaler.get(), matrix, from.color_range == AVCOL_RANGE_JPEG, matrix,
                           to->color_range == AVCOL_RANGE_JPEG, 0, 1 << 16, 1 << 16);
  Check(sws_scale(scaler.get(), from.data, from.linesize, 0, from.height, to->data, to->linesize));
  return to;
}

}  // namespace dctsim::tool
