#include <gst/gst.h>
#include <gtest/gtest.h>

// Not through the registry, whose helper process cannot load a plugin built with a sanitizer.
static bool LoadPlugin() {
  g_autoptr(GError) error = nullptr;
  g_autoptr(GstPlugin) plugin = gst_plugin_load_file(DCTSIM_PLUGIN, &error);
  if (plugin == nullptr) g_printerr("%s\n", error->message);
  return plugin != nullptr;
}

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  gst_init(&argc, &argv);
  if (!LoadPlugin()) return 1;
  const int status = RUN_ALL_TESTS();
  gst_deinit();
  return status;
}
