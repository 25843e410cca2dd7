#ifndef DCTSIM_PLUGIN_GSTDCTSIM_H_
#define DCTSIM_PLUGIN_GSTDCTSIM_H_

#include <gst/video/gstvideofilter.h>

G_BEGIN_DECLS

#define GST_TYPE_DCTSIM (gst_dctsim_get_type())
G_DECLARE_FINAL_TYPE(GstDctSim, gst_dctsim, GST, DCTSIM, GstVideoFilter)

GST_DEBUG_CATEGORY_EXTERN(gst_dctsim_debug);
#define GST_CAT_DEFAULT gst_dctsim_debug

G_END_DECLS

#endif  // DCTSIM_PLUGIN_GSTDCTSIM_H_
