#include "property_types.h"

#include <array>
#include <limits>
#include <stdexcept>
#include <string>

namespace dctsim::plugin {
namespace {

template <Enum T>
GType Register(const char* name) {
  static constexpr auto kValues = [] {
    constexpr auto kChoices = declared::ChoicesOf(T{});
    std::array<GEnumValue, kChoices.size() + 1> values = {};
    for (std::size_t i = 0; i < kChoices.size(); ++i) {
      values[i] = {static_cast<gint>(kChoices[i].value), kChoices[i].meaning, kChoices[i].nick};
    }
    return values;
  }();
  static const GType type = g_enum_register_static(name, kValues.data());
  return type;
}

enum PlaneFlag : guint { kY = 1, kU = 2, kV = 4 };

GType PlanesType() {
  static constexpr std::array<GFlagsValue, 4> kValues = {
      {{kY, "Luma", "y"}, {kU, "Blue chroma", "u"}, {kV, "Red chroma", "v"}, {}}};
  static const GType type = g_flags_register_static("GstDctSimPlanes", kValues.data());
  return type;
}

guint FlagsOf(Planes planes) {
  return (planes.y ? kY : 0U) | (planes.u ? kU : 0U) | (planes.v ? kV : 0U);
}

}  // namespace

GType TypeOf(Mode /*unused*/) { return Register<Mode>("GstDctSimMode"); }
GType TypeOf(Transform /*unused*/) { return Register<Transform>("GstDctSimTransform"); }
GType TypeOf(BlockSize /*unused*/) { return Register<BlockSize>("GstDctSimBlockSize"); }
GType TypeOf(FieldMode /*unused*/) { return Register<FieldMode>("GstDctSimFieldMode"); }
GType TypeOf(ChromaFormat /*unused*/) { return Register<ChromaFormat>("GstDctSimSubsampling"); }
GType TypeOf(Preset /*unused*/) { return Register<Preset>("GstDctSimPreset"); }

GParamSpec* MakeSpec(const Description& text, int initial, const Range& range) {
  const int flags = kPropertyFlags | (range.controllable ? GST_PARAM_CONTROLLABLE : 0);
  return g_param_spec_int(text.name, text.nick, text.blurb, range.min, range.max, initial,
                          static_cast<GParamFlags>(flags));
}

GParamSpec* MakeSpec(const Description& text, bool initial) {
  return g_param_spec_boolean(text.name, text.nick, text.blurb, initial, kPropertyFlags);
}

GParamSpec* MakeSpec(const Description& text, Planes initial) {
  return g_param_spec_flags(text.name, text.nick, text.blurb, PlanesType(), FlagsOf(initial),
                            kPropertyFlags);
}

void FromValue(const GValue* value, Planes& field) {
  const guint flags = g_value_get_flags(value);
  field = {(flags & kY) != 0, (flags & kU) != 0, (flags & kV) != 0};
}

void ToValue(Planes field, GValue* value) { g_value_set_flags(value, FlagsOf(field)); }

// GObject would refuse an entry out of range without saying which, so FromValue checks instead.
GParamSpec* MakeSpec(const Description& text, const std::optional<Table>& /*initial*/) {
  GParamSpec* const entry =
      g_param_spec_int("step", "Step", "From 1 to 255", std::numeric_limits<int>::min(),
                       std::numeric_limits<int>::max(), 0, kPropertyFlags);
  return gst_param_spec_array(text.name, text.nick, text.blurb, entry, kPropertyFlags);
}

void FromValue(const GValue* value, std::optional<Table>& field) {
  const guint length = gst_value_array_get_size(value);
  if (length == 0) return field.reset();
  Table table = {};
  if (length != table.size()) {
    throw std::invalid_argument("it has " + std::to_string(length) +
                                " entries, but must have 64 or none");
  }
  for (guint i = 0; i < length; ++i) {
    table[i] = g_value_get_int(gst_value_array_get_value(value, i));
    if (!declared::kTableSteps.Holds(table[i])) {
      throw std::invalid_argument("the entry at index " + std::to_string(i) + " is " +
                                  std::to_string(table[i]) + ", but must be " +
                                  Describe(declared::kTableSteps));
    }
  }
  field = table;
}

void ToValue(const std::optional<Table>& field, GValue* value) {
  if (!field) return;
  for (const int step : *field) {
    GValue entry = G_VALUE_INIT;
    g_value_set_int(g_value_init(&entry, G_TYPE_INT), step);
    gst_value_array_append_and_take_value(value, &entry);
  }
}

}  // namespace dctsim::plugin
