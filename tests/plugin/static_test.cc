// The plugin linked into a program, as on Android and iOS. No plugin file is on this test's path.

#include <gst/gst.h>
#include <gtest/gtest.h>

#include "support/expect.h"
#include "support/harness.h"
#include "support/libjpeg.h"
#include "support/patterns.h"

extern "C" {
GST_PLUGIN_STATIC_DECLARE(dctsim);
}

namespace dctsim::test {
namespace {

TEST(Static, ThePluginRegistersBothElementsAndGivesLibjpegsBytes) {
  gst_init(nullptr, nullptr);
  GST_PLUGIN_STATIC_REGISTER(dctsim);
  for (const char* name : {"dctsim", "dctsimrgb"}) {
    g_autoptr(GstElementFactory) factory = gst_element_factory_find(name);
    ASSERT_NE(factory, nullptr) << name;
    g_autoptr(GstPlugin) plugin = gst_plugin_feature_get_plugin(GST_PLUGIN_FEATURE(factory));
    EXPECT_STREQ(gst_plugin_get_name(plugin), "dctsim");
    EXPECT_EQ(gst_plugin_get_filename(plugin), nullptr);
  }
  const Image image = Generate(Pattern::kNoise, 48, 32);
  Harness harness("dctsim quality=20", InfoFor(image, GST_VIDEO_FORMAT_I420));
  EXPECT_SAME(harness.Process(image), JpegRoundTrip(image, {.quality = 20}));
}

}  // namespace
}  // namespace dctsim::test
