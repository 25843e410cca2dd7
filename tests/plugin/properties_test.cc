// Each property reaches the pixels, and changes take effect whole, at the next frame.

#include <gst/controller/gstdirectcontrolbinding.h>
#include <gst/controller/gstinterpolationcontrolsource.h>
#include <gst/controller/gstlfocontrolsource.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <thread>

#include "dctsim/quantize.h"
#include "dctsim/transform.h"
#include "plugin/subject.h"
#include "support/expect.h"
#include "support/media.h"
#include "support/plain_coder.h"
#include "support/variants.h"

namespace dctsim::test {
namespace {

std::string ValueOf(GstElement* element, const char* property) {
  GValue value = G_VALUE_INIT;
  g_object_get_property(G_OBJECT(element), property, &value);
  g_autofree gchar* text =
      G_VALUE_HOLDS_ENUM(&value)
          ? g_strdup(g_enum_get_value(G_ENUM_CLASS(g_type_class_peek(G_VALUE_TYPE(&value))),
                                      g_value_get_enum(&value))
                         ->value_nick)
          : gst_value_serialize(&value);
  g_value_unset(&value);
  return text;
}

std::string TableText(const std::vector<int>& steps) {
  std::string text;
  for (const int step : steps) text.append(text.empty() ? "<" : ",").append(std::to_string(step));
  return text + ">";
}

class Properties : public OnEachElement {
 protected:
  const Image image_ = Noise(37, 33);
};

RUN_ON_EACH_ELEMENT(Properties);

TEST_P(Properties, HaveTheirDocumentedDefaults) {
  const Harness harness(Element(), Info(image_));
  for (const auto& [name, value] : {std::pair{"quality", "50"},
                                    {"chroma-quality", "-1"},
                                    {"mode", "jpeg"},
                                    {"transform", "llm"},
                                    {"block-size", "8"},
                                    {"coefficients", "0"},
                                    {"luma-table", "<  >"},
                                    {"chroma-table", "<  >"},
                                    {"planes", "Luma+Blue chroma+Red chroma"},
                                    {"grid-x", "0"},
                                    {"grid-y", "0"},
                                    {"field-mode", "auto"},
                                    {"qscale", "0"},
                                    {"gop-size", "12"},
                                    {"bitrate", "0"},
                                    {"qp", "-1"},
                                    {"crf", "-1"},
                                    {"deblock", "true"},
                                    {"preset", "live"},
                                    {"post-messages", "false"},
                                    {"n-threads", "1"}}) {
    EXPECT_EQ(ValueOf(harness.element(), name), value) << name;
  }
  if (rgb()) {
    EXPECT_EQ(ValueOf(harness.element(), "subsampling"), "420");
  } else {
    EXPECT_EQ(g_object_class_find_property(G_OBJECT_GET_CLASS(harness.element()), "subsampling"),
              nullptr);
  }
}

TEST_P(Properties, AChangeTakesEffectAtTheNextFrame) {
  Harness harness(Element(), Info(image_));
  Settings settings;
  const auto expect_after = [&](const char* name, const char* value) {
    harness.Set(name, value);
    EXPECT_SAME(harness.Process(image_), Jpeg(image_, settings)) << name;
  };
  EXPECT_SAME(harness.Process(image_), Jpeg(image_, settings));
  settings.quality = 10;
  expect_after("quality", "10");
  settings.chroma_quality = 90;
  expect_after("chroma-quality", "90");
  settings.planes.u = false;
  expect_after("planes", "y+v");
  settings.field_mode = FieldMode::kField;
  expect_after("field-mode", "field");
  settings.field_mode = FieldMode::kFrame;
  expect_after("field-mode", "frame");
  settings.grid_x = 11;
  expect_after("grid-x", "11");
  settings.grid_y = 29;
  expect_after("grid-y", "29");
}

Image CodeInDoublePrecision(Image image, const Settings& settings) {
  const int n = static_cast<int>(settings.block_size);
  for (int p = 0; p < 3; ++p) {
    const Block steps = Steps(settings, p == 0 ? Component::kLuma : Component::kChroma);
    image.planes[p] = CodeBlocks(image.planes[p], n, [&](Block block) {
      ForwardDct(n, block, block);
      for (int i = 0; i < n * n; ++i) {
        if (settings.mode == Mode::kThreshold) {
          if (std::abs(block[i]) < steps[i]) block[i] = 0;
        } else {
          block[i] = std::isinf(steps[i]) ? 0 : std::round(block[i] / steps[i]) * steps[i];
        }
      }
      InverseDct(n, block, block);
      return block;
    });
  }
  return image;
}

TEST(Algorithms, EachTransformSizeAndRuleIsWithinAQuarterDecibelOfDoublePrecision) {
  const Image photo = Photo(320, 256);
  Harness harness("dctsim", InfoFor(photo));
  for (Settings settings : IntegerKernels()) {
    if (settings.mode == Mode::kMpeg2) continue;
    harness.Set("mode",
                std::array{"jpeg", "", "uniform", "threshold"}[static_cast<int>(settings.mode)]);
    harness.Set("block-size", std::to_string(static_cast<int>(settings.block_size)));
    for (const auto& [quality, coefficients] : {std::pair{10, 0}, {50, 0}, {50, 6}, {85, 0}}) {
      settings.quality = quality;
      settings.coefficients = coefficients;
      harness.Set("quality", std::to_string(quality));
      harness.Set("coefficients", std::to_string(coefficients));
      const Image exact = CodeInDoublePrecision(photo, settings);

      harness.Set("transform",
                  std::array{"llm", "llm-coarse", "chen"}[static_cast<int>(settings.transform)]);
      const Image coded = harness.Process(photo);
      EXPECT_NEAR(Psnr(coded, photo), Psnr(exact, photo), 0.25) << Describe(settings);
      EXPECT_SAME(coded, Simulate(photo, settings)) << Describe(settings);
      if (settings.transform != Transform::kLlm) continue;
      harness.Set("transform", "reference");
      EXPECT_SAME(harness.Process(photo), exact) << Describe(settings);
    }
  }
}

TEST_P(Properties, ABadTableIsRefusedWithItsProblemAndThePreviousOneStays) {
  Settings settings;
  std::vector<int> steps(64);
  for (int i = 0; i < 64; ++i) steps[i] = 1 + 4 * i;
  std::ranges::copy(steps, settings.luma_table.emplace().begin());
  settings.chroma_table = settings.luma_table;
  Harness harness(Element() + " luma-table=\"" + TableText(steps) + "\" chroma-table=\"" +
                      TableText(steps) + "\"",
                  Info(image_));
  const auto expect_refusal = [&](const char* name, const std::string& value, const char* problem) {
    harness.Set(name, value);
    const std::vector<MessagePtr> warnings = harness.TakeMessages(GST_MESSAGE_WARNING);
    ASSERT_EQ(warnings.size(), 1U);
    EXPECT_CONTAINS(TextOf(warnings[0].get()), name);
    EXPECT_CONTAINS(TextOf(warnings[0].get()), problem);
    EXPECT_SAME(harness.Process(image_), Jpeg(image_, settings));
  };
  expect_refusal("luma-table", "<1,2,3>", "3 entries");
  steps[9] = 0;
  expect_refusal("luma-table", TableText(steps), "index 9 is 0");
  steps[9] = 256;
  expect_refusal("chroma-table", TableText(steps), "index 9 is 256");
  EXPECT_CONTAINS(ValueOf(harness.element(), "luma-table"), "253");

  harness.Set("luma-table", "<>");
  settings.luma_table.reset();
  EXPECT_SAME(harness.Process(image_), Jpeg(image_, settings));
}

TEST_P(Properties, AControllerRampHitsTheRightQualityOnEachFrame) {
  Harness harness(Element(), Info(image_));
  const ObjectPtr<GstControlSource> owner(gst_interpolation_control_source_new());
  GstControlSource* const source = owner.get();
  g_object_set(source, "mode", GST_INTERPOLATION_MODE_LINEAR, nullptr);
  gst_timed_value_control_source_set(GST_TIMED_VALUE_CONTROL_SOURCE(source), 0, 0.1);
  gst_timed_value_control_source_set(GST_TIMED_VALUE_CONTROL_SOURCE(source), 16 * kFrameTime, 0.9);
  GstObject* const element = GST_OBJECT(harness.element());
  gst_object_add_control_binding(element,
                                 gst_direct_control_binding_new(element, "quality", source));
  // As while another thread is in g_object_set(): the curve must not wait for it.
  g_object_freeze_notify(G_OBJECT(element));
  for (int frame = 0; frame <= 16; ++frame) {
    if (frame == 8) g_object_thaw_notify(G_OBJECT(element));
    EXPECT_SAME(harness.Process(image_), Jpeg(image_, {.quality = 10 + 5 * frame})) << frame;
  }
}

TEST_P(Properties, ValuesSetTogetherFromAnotherThreadReachTheSameFrame) {
  const std::array<Settings, 2> sets = {Settings{},
                                        Settings{.quality = 5, .chroma_quality = 95, .grid_x = 3}};
  const Clip expected = {Jpeg(image_, sets[0]), Jpeg(image_, sets[1])};
  Harness harness(Element(), Info(image_));
  std::atomic<bool> done = false;
  std::thread setter([&] {
    for (std::size_t i = 0; !done; ++i) {
      const Settings& set = sets[i % 2];
      g_object_set(harness.element(), "quality", set.quality, "chroma-quality", set.chroma_quality,
                   "grid-x", set.grid_x, nullptr);
    }
  });
  std::array<int, 3> seen = {};  // The last counts mixtures.
  for (int frame = 0; frame < 1000000 && std::min(seen[0], seen[1]) < 500; ++frame) {
    ++seen[std::ranges::find(expected, harness.Process(image_)) - expected.begin()];
  }
  done = true;
  setter.join();
  EXPECT_GE(std::min(seen[0], seen[1]), 500);
  EXPECT_EQ(seen[2], 0);
}

// The controller's thread then dispatches notifications too, also those of the other thread.
TEST_P(Properties, ValuesSetTogetherReachTheSameFrameWhileAControllerDrivesAnother) {
  const Image image = Noise(8, 8);
  Harness harness(Element() + " quality=10 post-messages=true", Info(image));
  const ObjectPtr<GstControlSource> wave(gst_lfo_control_source_new());
  g_object_set(wave.get(), "frequency", 3.0, "amplitude", 0.4, "offset", 0.5, nullptr);
  GstObject* const element = GST_OBJECT(harness.element());
  gst_object_add_control_binding(
      element, gst_direct_control_binding_new(element, "coefficients", wave.get()));
  std::atomic<bool> done = false;
  std::thread setter([&] {
    for (int i = 0; !done; ++i) {
      g_object_set(element, "quality", i % 2 == 0 ? 90 : 10, "mode",
                   i % 2 == 0 ? Mode::kMpeg2 : Mode::kJpeg, nullptr);
    }
  });
  std::array<int, 3> seen = {};  // The last counts mixtures.
  for (int frame = 0; frame < 30000; ++frame) {
    harness.Process(image);
    const MessagePtr message = std::move(harness.TakeMessages(GST_MESSAGE_ELEMENT).at(0));
    const GstStructure* const fields = gst_message_get_structure(message.get());
    int quality = 0;
    gst_structure_get_int(fields, "quality", &quality);
    const bool mpeg2 = gst_structure_has_field(fields, "qscale");
    ++seen[mpeg2 != (quality == 90) ? 2 : mpeg2 ? 1 : 0];
  }
  done = true;
  setter.join();
  EXPECT_GT(std::min(seen[0], seen[1]), 0);
  EXPECT_EQ(seen[2], 0);
}

// The same race, made to happen: a thaw is dispatched while the next set is half done.
TEST_P(Properties, ALateNotificationPublishesNoHalfMadeSet) {
  Harness harness(Element(), Info(image_));
  GObject* const element = G_OBJECT(harness.element());
  g_object_freeze_notify(element);
  g_object_set(element, "quality", 5, nullptr);
  GParamSpec* late = g_object_class_find_property(G_OBJECT_GET_CLASS(element), "coefficients");
  G_OBJECT_GET_CLASS(element)->dispatch_properties_changed(element, 1, &late);
  EXPECT_SAME(harness.Process(image_), Jpeg(image_));
  g_object_set(element, "chroma-quality", 95, nullptr);
  g_object_thaw_notify(element);
  EXPECT_SAME(harness.Process(image_), Jpeg(image_, {.quality = 5, .chroma_quality = 95}));
}

TEST_P(Properties, AnyNumberOfThreadsGivesTheSameBytes) {
  const Image photo = (rgb() ? RgbPhoto : Photo)(1280, 720);
  const Image expected = Jpeg(photo);
  Harness harness(Element(), InfoFor(photo, rgb() ? format() : GST_VIDEO_FORMAT_NV12));
  for (const char* threads : {"0", "64", "3", "1"}) {
    harness.Set("n-threads", threads);
    EXPECT_SAME(harness.Process(photo), expected) << threads;
  }
}

}  // namespace
}  // namespace dctsim::test
