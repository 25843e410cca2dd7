// The base class of dctsim and dctsimrgb.

#ifndef DCTSIM_PLUGIN_GSTDCTSIMBASE_H_
#define DCTSIM_PLUGIN_GSTDCTSIMBASE_H_

#include <gst/video/gstvideofilter.h>

#include "formats.h"

struct GstDctSimState;

struct GstDctSimBase {
  GstVideoFilter parent;
  GstDctSimState* state;
};

struct GstDctSimBaseClass {
  GstVideoFilterClass parent_class;
};

#define GST_TYPE_DCTSIM_BASE (gst_dctsim_base_get_type())
GType gst_dctsim_base_get_type();

// Gives a subclass its properties, pads and description.
void gst_dctsim_base_class_set_family(GstDctSimBaseClass* klass, dctsim::plugin::Family family,
                                      const char* long_name);

GST_DEBUG_CATEGORY_EXTERN(gst_dctsim_debug);
#define GST_CAT_DEFAULT gst_dctsim_debug

#endif  // DCTSIM_PLUGIN_GSTDCTSIMBASE_H_
