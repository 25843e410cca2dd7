// The plugin's entry point.

#include "gstdctsim.h"

GST_DEBUG_CATEGORY(gst_dctsim_debug);

static gboolean plugin_init(GstPlugin* plugin) {
  GST_DEBUG_CATEGORY_INIT(gst_dctsim_debug, "dctsim", 0, "DCT compression simulator");
  using dctsim::plugin::Family;
  return gst_element_register(plugin, "dctsim", GST_RANK_NONE, gst_dctsim_get_type(Family::kYuv)) &&
         gst_element_register(plugin, "dctsimrgb", GST_RANK_NONE,
                              gst_dctsim_get_type(Family::kRgb));
}

GST_PLUGIN_DEFINE(GST_VERSION_MAJOR, GST_VERSION_MINOR, dctsim,
                  "The damage of DCT compression, without a codec", plugin_init, DCTSIM_VERSION,
                  "MIT/X11", PACKAGE, "Unknown package origin")
