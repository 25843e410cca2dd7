// The plugin's entry point.

#include "elements.h"

static gboolean plugin_init(GstPlugin* plugin) {
  return GST_ELEMENT_REGISTER(dctsim, plugin) && GST_ELEMENT_REGISTER(dctsimrgb, plugin);
}

GST_PLUGIN_DEFINE(GST_VERSION_MAJOR, GST_VERSION_MINOR, dctsim,
                  "The damage of DCT compression, without a codec", plugin_init, DCTSIM_VERSION,
                  "MIT/X11", PACKAGE, "Unknown package origin")
