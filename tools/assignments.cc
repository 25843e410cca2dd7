#include "assignments.h"

#include <span>

#include "declarations.h"

namespace dctsim::tool {
namespace {

// The one for RGB has every property.
ElementPtr NewElement(bool rgb = true) {
  GstElement* const element = gst_element_factory_make(rgb ? "dctsimrgb" : "dctsim", nullptr);
  g_autoptr(GstBus) bus = gst_bus_new();
  gst_element_set_bus(GST_ELEMENT(gst_object_ref_sink(element)), bus);
  return {element, [](GstElement* self) {
            gst_element_set_state(self, GST_STATE_NULL);
            gst_object_unref(self);
          }};
}

// Not those of its base classes. Null if there is none.
GParamSpec* OwnProperty(GstElement* element, const std::string& name) {
  GParamSpec* const spec = g_object_class_find_property(G_OBJECT_GET_CLASS(element), name.c_str());
  return spec != nullptr && spec->owner_type == G_OBJECT_TYPE(element) ? spec : nullptr;
}

std::string NicksOf(const auto& type, char separator) {
  std::string text;
  for (const auto& each : std::span(type.values, type.n_values)) {
    text += Text(separator, each.value_nick);
  }
  return text.substr(1);
}

std::string ValuesOf(GParamSpec* spec) {
  if (G_IS_PARAM_SPEC_INT(spec)) {
    return Text(G_PARAM_SPEC_INT(spec)->minimum, " to ", G_PARAM_SPEC_INT(spec)->maximum);
  }
  if (G_IS_PARAM_SPEC_ENUM(spec)) return NicksOf(*G_PARAM_SPEC_ENUM(spec)->enum_class, '|');
  if (G_IS_PARAM_SPEC_BOOLEAN(spec)) return "true|false";
  if (!G_IS_PARAM_SPEC_FLAGS(spec)) return "<16,11,...>";
  return "any of " + NicksOf(*G_PARAM_SPEC_FLAGS(spec)->flags_class, '+');
}

// The text of a fraction for a setting that rounds, as a whole number. Any other stays.
std::string WholeOf(const std::string& name, std::string text) {
  char* end = nullptr;
  const double value = g_ascii_strtod(text.c_str(), &end);
  if (text.empty() || *end != '\0') return text;
  const auto round = [&](declared::Range range) {
    const double whole = declared::Rounded(value, range);
    if (range.rounds && whole >= range.min && whole <= range.max) text = Text(std::lround(whole));
  };
  declared::DeclareSettings([&](auto /*field*/, const declared::Description& each, auto... range) {
    if (name == each.name) (round(range), ...);
  });
  return text;
}

void Set(GstElement* element, GParamSpec* spec, const std::string& text) {
  g_auto(GValue) value = G_VALUE_INIT;
  g_value_init(&value, spec->value_type);
  if (text.empty() || !gst_value_deserialize_with_pspec(&value, text.c_str(), spec) ||
      g_param_value_validate(spec, &value)) {
    Fail(spec->name, " is \"", text, "\", but must be ", ValuesOf(spec));
  }
  g_object_set_property(G_OBJECT(element), spec->name, &value);
}

std::string Replaced(const std::string& text, const char* pattern, const char* replacement) {
  g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_RAW, {}, nullptr);
  g_autofree gchar* result = g_regex_replace(regex, text.c_str(), -1, 0, replacement, {}, nullptr);
  return result;
}

}  // namespace

std::string Decimal(const std::string& text) { return Replaced(text, R"((?<![\w.])0+(?=\d))", ""); }

std::string TextOf(GstMessage* message) {
  g_autoptr(GError) error = nullptr;
  gst_structure_get(gst_message_get_structure(message), "gerror", G_TYPE_ERROR, &error, nullptr);
  return Replaced(error->message, R"(\.$)", "");
}

Assignments ParseAssignments(const std::vector<std::string>& words) {
  const auto element = NewElement();
  Assignments assignments;
  for (const std::string& word : words) {
    const std::size_t equals = word.find('=');
    if (equals == std::string::npos) Fail("expected PROPERTY=VALUE, not: ", word);
    GParamSpec* const spec = OwnProperty(element.get(), word.substr(0, equals));
    if (spec == nullptr) Fail("no property \"", word.substr(0, equals), "\"; --help lists them");
    assignments.emplace_back(spec->name, WholeOf(spec->name, Decimal(word.substr(equals + 1))));
    Set(element.get(), spec, assignments.back().second);
    // An element tells its bus of a table that it refuses. The first sentence says why.
    g_autoptr(GstMessage) refusal = gst_bus_pop_filtered(element->bus, GST_MESSAGE_WARNING);
    if (refusal != nullptr) Fail(Replaced(TextOf(refusal), R"(\. .*)", ""));
  }
  return assignments;
}

ElementPtr MakeElement(bool rgb, const Assignments& assignments, Warnings& warnings) {
  auto element = NewElement(rgb);
  for (const auto& [name, value] : assignments) {
    GParamSpec* const spec = OwnProperty(element.get(), name);
    if (spec != nullptr) Set(element.get(), spec, value);
    if (spec == nullptr) warnings.Note(name, " is ignored: the picture is not RGB");
  }
  return element;
}

std::string DescribeProperties() {
  const auto element = NewElement();
  guint count = 0;
  g_autofree GParamSpec** specs =
      g_object_class_list_properties(G_OBJECT_GET_CLASS(element.get()), &count);
  std::string text = "Properties:\n";
  for (GParamSpec* const spec : std::span(specs, count)) {
    if (OwnProperty(element.get(), spec->name) == nullptr) continue;
    text += Text("  ", spec->name, "=", ValuesOf(spec));
    if (!G_IS_PARAM_SPEC_FLAGS(spec) && spec->value_type != GST_TYPE_ARRAY) {  // Their blurbs say.
      g_autofree gchar* value = gst_value_serialize(g_param_spec_get_default_value(spec));
      text += Text(" (default ", value, ")");
    }
    text += "\n" + Replaced(g_param_spec_get_blurb(spec), "(.{1,73})( |$)", "      \\1\n");
  }
  return text;
}

}  // namespace dctsim::tool
