#include "formats.h"

#include <string>

namespace dctsim::plugin {

GstCaps* MakeTemplateCaps(Family family) {
  const std::string formats = family == Family::kYuv
                                  ? "I420, YV12, NV12, NV21, Y42B, Y444, GRAY8, A420"
                                  : "RGB, BGR, RGBx, BGRx, xRGB, xBGR, RGBA, BGRA, ARGB, ABGR, GBR";
  const std::string size = "[1, " + std::to_string(kMaxDimension) + "]";
  const std::string fields = ", format={" + formats + "}, width=" + size + ", height=" + size +
                             ", framerate=" GST_VIDEO_FPS_RANGE;
  const std::string frames = "video/x-raw" + fields;
  const std::string single_fields =
      "video/x-raw(" GST_CAPS_FEATURE_FORMAT_INTERLACED ")" + fields + ", interlace-mode=alternate";
  return gst_caps_from_string((frames + "; " + single_fields).c_str());
}

ChromaFormat ChromaOf(const GstVideoFormatInfo& format) {
  if (format.n_components == 1) return ChromaFormat::kGray;
  if (format.w_sub[1] == 0) return ChromaFormat::k444;
  return format.h_sub[1] == 0 ? ChromaFormat::k422 : ChromaFormat::k420;
}

}  // namespace dctsim::plugin
