// Registers dctsim and dctsimrgb.

#ifndef DCTSIM_PLUGIN_ELEMENTS_H_
#define DCTSIM_PLUGIN_ELEMENTS_H_

#include <gst/gst.h>

namespace dctsim::plugin {

// `plugin` is null for a program that has the elements linked in.
bool RegisterElements(GstPlugin* plugin);

}  // namespace dctsim::plugin

#endif  // DCTSIM_PLUGIN_ELEMENTS_H_
