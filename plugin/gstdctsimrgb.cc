/**
 * SECTION:element-dctsimrgb
 * @title: dctsimrgb
 * @see_also: dctsim
 *
 * Gives RGB video, in place, the damage of DCT compression. Each frame goes to YCbCr and back as it
 * would with the real codec.
 *
 * ## Example launch line
 * |[
 * gst-launch-1.0 videotestsrc ! dctsimrgb mode=h264 crf=40 ! videoconvert ! autovideosink
 * ]| This shows a test pattern with the damage of H.264 at CRF 40.
 */

#include "elements.h"
#include "gstdctsimbase.h"

struct GstDctSimRgb {
  GstDctSimBase parent;
};

struct GstDctSimRgbClass {
  GstDctSimBaseClass parent_class;
};

G_DEFINE_TYPE(GstDctSimRgb, gst_dctsim_rgb, GST_TYPE_DCTSIM_BASE)
GST_ELEMENT_REGISTER_DEFINE(dctsimrgb, "dctsimrgb", GST_RANK_NONE, gst_dctsim_rgb_get_type())

static void gst_dctsim_rgb_class_init(GstDctSimRgbClass* klass) {
  gst_dctsim_base_class_set_family(&klass->parent_class, dctsim::plugin::Family::kRgb,
                                   "DCT compression simulator for RGB");
}

static void gst_dctsim_rgb_init(GstDctSimRgb* /*self*/) {}
