// The video that the elements take.

#ifndef DCTSIM_PLUGIN_FORMATS_H_
#define DCTSIM_PLUGIN_FORMATS_H_

#include <gst/video/video.h>

#include "dctsim/frame.h"

namespace dctsim::plugin {

// Each has an element of its own. Were dctsim to take RGB too, videoconvert would negotiate
// otherwise with it, and so change the bytes of existing pipelines.
enum class Family { kYuv, kRgb };

GstCaps* MakeTemplateCaps(Family family);

ChromaFormat ChromaOf(const GstVideoFormatInfo& format);

// Whether each buffer holds one field.
inline bool HasSingleFields(const GstVideoInfo& info) {
  return info.interlace_mode == GST_VIDEO_INTERLACE_MODE_ALTERNATE;
}

}  // namespace dctsim::plugin

#endif  // DCTSIM_PLUGIN_FORMATS_H_
