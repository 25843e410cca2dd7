/**
 * SECTION:element-dctsim
 * @title: dctsim
 * @see_also: dctsimrgb
 *
 * Gives YUV and grey video, in place, the damage of DCT compression at a chosen quality or bitrate.
 *
 * ## Example launch line
 * |[
 * gst-launch-1.0 videotestsrc ! dctsim quality=10 ! videoconvert ! autovideosink
 * ]| This shows a test pattern with the damage of JPEG at quality 10.
 */

#include "elements.h"
#include "gstdctsimbase.h"

struct GstDctSim {
  GstDctSimBase parent;
};

struct GstDctSimClass {
  GstDctSimBaseClass parent_class;
};

G_DEFINE_TYPE(GstDctSim, gst_dctsim, GST_TYPE_DCTSIM_BASE)
GST_ELEMENT_REGISTER_DEFINE(dctsim, "dctsim", GST_RANK_NONE, gst_dctsim_get_type())

static void gst_dctsim_class_init(GstDctSimClass* klass) {
  gst_dctsim_base_class_set_family(&klass->parent_class, dctsim::plugin::Family::kYuv,
                                   "DCT compression simulator");
}

static void gst_dctsim_init(GstDctSim* /*self*/) {}
