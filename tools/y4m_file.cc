// Raw frames as YUV4MPEG2. GStreamer's own writer has no grey, and does not state the range.

#include <cmath>
#include <stdexcept>

#include "destination.h"

namespace dctsim::tool {
namespace {

using std::to_string;

std::string LayoutOf(const GstVideoInfo& info) {
  if (GST_VIDEO_INFO_IS_GRAY(&info)) return "mono";
  if (info.finfo->w_sub[1] == 0) return "444";
  if (info.finfo->h_sub[1] == 0) return "422";
  if (info.chroma_site == GST_VIDEO_CHROMA_SITE_MPEG2) return "420mpeg2";
  return info.chroma_site == GST_VIDEO_CHROMA_SITE_DV ? "420paldv" : "420jpeg";
}

class Y4m final : public Destination {
 public:
  Y4m(const OutputFile& file, Warnings& warnings) : file_(file), warnings_(warnings) {}

  Capacity capacity() const override {
    return {.rgb = false, .alpha = false, .many_videos = false};
  }

  GstElement* AddVideo(Pipeline& pipeline) override {
    GstElement* const sink = pipeline.AddDrain();
    pipeline.Watch(sink, "sink", GST_PAD_PROBE_TYPE_BUFFER,
                   [this](GstPad* pad, GstPadProbeInfo* info) {
                     GstBuffer* const buffer = GST_PAD_PROBE_INFO_BUFFER(info);
                     if (frames_ == 0) WriteHeader(pad, buffer);
                     CheckTime(GST_BUFFER_PTS(buffer));
                     WriteFrame(buffer);
                     ++frames_;
                     return GST_PAD_PROBE_OK;
                   });
    return sink;
  }

 private:
  void WriteHeader(GstPad* pad, GstBuffer* first) {
    g_autoptr(GstCaps) caps = gst_pad_get_current_caps(pad);
    gst_video_info_from_caps(&info_, caps);
    if (info_.fps_n == 0) {
      info_.fps_n = 25;
      info_.fps_d = 1;
    }
    start_ = GST_BUFFER_PTS(first);
    const bool interlaced = info_.interlace_mode == GST_VIDEO_INTERLACE_MODE_INTERLEAVED ||
                            GST_BUFFER_FLAG_IS_SET(first, GST_VIDEO_BUFFER_FLAG_INTERLACED);
    const bool top_first =
        GST_VIDEO_INFO_FIELD_ORDER(&info_) == GST_VIDEO_FIELD_ORDER_TOP_FIELD_FIRST ||
        GST_BUFFER_FLAG_IS_SET(first, GST_VIDEO_BUFFER_FLAG_TFF);
    file_.Write("YUV4MPEG2 W" + to_string(info_.width) + " H" + to_string(info_.height) + " F" +
                to_string(info_.fps_n) + ":" + to_string(info_.fps_d) +
                (!interlaced ? " Ip"
                 : top_first ? " It"
                             : " Ib") +
                " A" + to_string(info_.par_n) + ":" + to_string(info_.par_d) + " C" +
                LayoutOf(info_) + " XCOLORRANGE=" +
                (info_.colorimetry.range == GST_VIDEO_COLOR_RANGE_0_255 ? "FULL" : "LIMITED") +
                "\n");

    // The format cannot name a matrix, and players guess it from the size.
    GstVideoInfo guess;
    gst_video_info_set_format(&guess, info_.finfo->format, info_.width, info_.height);
    const GstVideoColorMatrix matrix = info_.colorimetry.matrix;
    if (GST_VIDEO_INFO_IS_YUV(&info_) && matrix != GST_VIDEO_COLOR_MATRIX_UNKNOWN &&
        matrix != guess.colorimetry.matrix) {
      warnings_.Lose("the colour matrix");
    }
  }

  void CheckTime(GstClockTime time) const {
    if (!GST_CLOCK_TIME_IS_VALID(time) || !GST_CLOCK_TIME_IS_VALID(start_)) return;
    const double frames =
        static_cast<double>(GST_CLOCK_DIFF(start_, time)) / GST_SECOND * info_.fps_n / info_.fps_d;
    if (std::abs(frames - frames_) > 0.75) warnings_.Lose("the variable frame rate");
  }

  void WriteFrame(GstBuffer* buffer) {
    GstVideoFrame frame;
    if (!gst_video_frame_map(&frame, &info_, buffer, GST_MAP_READ)) {
      throw std::runtime_error("cannot read a frame");
    }
    bytes_ = "FRAME\n";
    for (guint c = 0; c < info_.finfo->n_components; ++c) {
      for (std::ptrdiff_t y = 0; y < GST_VIDEO_FRAME_COMP_HEIGHT(&frame, c); ++y) {
        bytes_.append(reinterpret_cast<const char*>(GST_VIDEO_FRAME_COMP_DATA(&frame, c)) +
                          y * GST_VIDEO_FRAME_COMP_STRIDE(&frame, c),
                      GST_VIDEO_FRAME_COMP_WIDTH(&frame, c));
      }
    }
    gst_video_frame_unmap(&frame);
    file_.Write(bytes_);
  }

  const OutputFile& file_;
  Warnings& warnings_;
  GstVideoInfo info_ = {};
  GstClockTime start_ = GST_CLOCK_TIME_NONE;
  int frames_ = 0;
  std::string bytes_;
};

}  // namespace

std::unique_ptr<Destination> MakeY4m(const OutputFile& file, Warnings& warnings) {
  return std::make_unique<Y4m>(file, warnings);
}

}  // namespace dctsim::tool
