#include "elements.h"

#include "gstdctsim.h"

GST_DEBUG_CATEGORY(gst_dctsim_debug);

namespace dctsim::plugin {

bool RegisterElements(GstPlugin* plugin) {
  GST_DEBUG_CATEGORY_INIT(gst_dctsim_debug, "dctsim", 0, "DCT compression simulator");
  return gst_element_register(plugin, "dctsim", GST_RANK_NONE, gst_dctsim_get_type(Family::kYuv)) &&
         gst_element_register(plugin, "dctsimrgb", GST_RANK_NONE,
                              gst_dctsim_get_type(Family::kRgb));
}

}  // namespace dctsim::plugin
