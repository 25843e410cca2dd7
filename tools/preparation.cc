#include "preparation.h"

#include <stdexcept>

#include "dctsim/frame.h"

namespace dctsim::tool {
namespace {

GstVideoFormat FormatFor(const GstVideoFormatInfo& source, bool turned, Capacity capacity,
                         Warnings& warnings) {
  const bool alpha = GST_VIDEO_FORMAT_INFO_HAS_ALPHA(&source);
  if (source.depth[0] > 8) warnings.Lose(std::to_string(source.depth[0]) + " bits a sample");
  if (alpha && !capacity.alpha) warnings.Lose("alpha");
  if (GST_VIDEO_FORMAT_INFO_IS_GRAY(&source)) return GST_VIDEO_FORMAT_GRAY8;

  // A conversion comes before the damage, so that what is stored is exactly the damaged picture.
  const bool rgb = GST_VIDEO_FORMAT_INFO_IS_RGB(&source);
  if (rgb ? !capacity.rgb : !capacity.yuv) {
    warnings.Lose(rgb ? "RGB (it is coded as YUV)" : "YUV (it is coded as RGB)");
  }
  if (rgb ? capacity.rgb : !capacity.yuv) {
    return alpha ? GST_VIDEO_FORMAT_BGRA : GST_VIDEO_FORMAT_BGRx;
  }
  if (alpha && capacity.alpha) {
    if (source.h_sub[1] == 0) warnings.Lose("the chroma's resolution (with alpha it is 4:2:0)");
    return GST_VIDEO_FORMAT_A420;
  }
  if (rgb || source.h_sub[1] > 0) return GST_VIDEO_FORMAT_I420;
  // 4:2:2 on its side is no format.
  return source.w_sub[1] == 0 || turned ? GST_VIDEO_FORMAT_Y444 : GST_VIDEO_FORMAT_Y42B;
}

// Later frames are held to the first one's size and colours.
MiniPtr<GstCaps> CapsFor(GstCaps* first, const GstVideoInfo& info, GstVideoFormat format,
                         bool sized) {
  MiniPtr<GstCaps> caps(gst_caps_new_simple("video/x-raw", "format", G_TYPE_STRING,
                                            gst_video_format_to_string(format), nullptr));
  if (sized) {
    gst_caps_set_simple(caps.get(), "width", G_TYPE_INT, info.width, "height", G_TYPE_INT,
                        info.height, "pixel-aspect-ratio", GST_TYPE_FRACTION, info.par_n,
                        info.par_d, nullptr);
  }
  if (GST_VIDEO_INFO_IS_RGB(&info) !=
      GST_VIDEO_FORMAT_INFO_IS_RGB(gst_video_format_get_info(format))) {
    return caps;
  }
  for (const char* field : {"colorimetry", "chroma-site"}) {
    if (const GValue* const value =
            gst_structure_get_value(gst_caps_get_structure(first, 0), field)) {
      gst_caps_set_value(caps.get(), field, value);
    }
  }
  return caps;
}

GstElement* AddConverter(const Pipeline& pipeline) {
  GstElement* const converter = pipeline.Add("videoconvert");
  g_object_set(converter, "dither", GST_VIDEO_DITHER_NONE, nullptr);
  return converter;
}

}  // namespace

Preparation Prepare(const Pipeline& pipeline, const VideoTrack& track, Capacity capacity,
                    Warnings& warnings) {
  GstVideoInfo info;
  if (!gst_video_info_from_caps(&info, track.caps.get())) {
    throw std::runtime_error("the video has a format that GStreamer does not know");
  }
  if (info.width > kMaxDimension || info.height > kMaxDimension) {
    throw std::runtime_error("the picture is over " + std::to_string(kMaxDimension) +
                             " pixels wide or high");
  }
  const GstVideoFormat format = FormatFor(*info.finfo, track.turned, capacity, warnings);
  // videoflip takes YUV with alpha only packed.
  const GstVideoFormat stage =
      track.turned && format == GST_VIDEO_FORMAT_A420 ? GST_VIDEO_FORMAT_AYUV : format;
  Preparation preparation = {
      {AddConverter(pipeline), pipeline.Add("videoscale"),
       pipeline.AddCapsFilter(CapsFor(track.caps.get(), info, stage, true).get())},
      GST_VIDEO_FORMAT_INFO_IS_RGB(gst_video_format_get_info(format))};
  if (track.turned) {
    GstElement* const flip = pipeline.Add("videoflip");
    g_object_set(flip, "video-direction", GST_VIDEO_ORIENTATION_AUTO, nullptr);
    preparation.chain.insert(
        preparation.chain.end(),
        {flip, AddConverter(pipeline),
         pipeline.AddCapsFilter(CapsFor(track.caps.get(), info, format, false).get())});
  }
  return preparation;
}

}  // namespace dctsim::tool
