// The video that the element takes.

#ifndef DCTSIM_PLUGIN_FORMATS_H_
#define DCTSIM_PLUGIN_FORMATS_H_

#include <gst/video/video.h>

#include "dctsim/frame.h"

namespace dctsim::plugin {

GstCaps* MakeTemplateCaps();

ChromaFormat ChromaOf(const GstVideoFormatInfo& format);

// Whether each buffer holds one field.
inline bool HasSingleFields(const GstVideoInfo& info) {
  return info.interlace_mode == GST_VIDEO_INTERLACE_MODE_ALTERNATE;
}

}  // namespace dctsim::plugin

#endif  // DCTSIM_PLUGIN_FORMATS_H_
