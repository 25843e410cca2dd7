#ifndef DCTSIM_PLUGIN_GSTDCTSIM_H_
#define DCTSIM_PLUGIN_GSTDCTSIM_H_

#include <gst/video/gstvideofilter.h>

#include "formats.h"

// The type of dctsim, or of dctsimrgb.
GType gst_dctsim_get_type(dctsim::plugin::Family family);

GST_DEBUG_CATEGORY_EXTERN(gst_dctsim_debug);
#define GST_CAT_DEFAULT gst_dctsim_debug

#endif  // DCTSIM_PLUGIN_GSTDCTSIM_H_
