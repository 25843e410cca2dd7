#include <gst/gst.h>
#include <gtest/gtest.h>

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  gst_init(&argc, &argv);
  // Not through the registry, whose helper process cannot load a plugin built with a sanitizer.
  g_autoptr(GError) error = nullptr;
  GstPlugin* const plugin = gst_plugin_load_file(DCTSIM_PLUGIN, &error);
  if (plugin == nullptr) {
    g_printerr("%s\n", error->message);
    return 1;
  }
  gst_object_unref(plugin);
  const int status = RUN_ALL_TESTS();
  gst_deinit();
  return status;
}
