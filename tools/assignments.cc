#include "assignments.h"

#include <algorithm>
#include <span>
#include <utility>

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

template <class Class>
std::string NicksOf(const Class& type, char separator) {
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

// Empty where the blurb says it.
std::string DefaultOf(GParamSpec* spec) {
  if (G_IS_PARAM_SPEC_FLAGS(spec) || spec->value_type == GST_TYPE_ARRAY) return "";
  g_autofree gchar* text = gst_value_serialize(g_param_spec_get_default_value(spec));
  return Text(" (default ", text, ")");
}

// The text of a fraction for a setting that rounds, as a whole number. Any other stays.
std::string WholeOf(const std::string& name, std::string text) {
  char* end = nullptr;
  const double value = g_ascii_strtod(text.c_str(), &end);
  if (*end != '\0' || text.find_first_of(".eE") == std::string::npos ||
      text.find_first_of("xX") != std::string::npos) {
    return text;
  }
  const auto round = [&](declared::Range range) {
    const double rounded = declared::Rounded(value, range);
    if (range.rounds && rounded >= range.min && rounded <= range.max) {
      text = std::to_string(static_cast<int>(rounded));
    }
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

std::string Wrapped(const std::string& text) {
  const std::string indent(6, ' ');
  std::istringstream words(text);
  std::string lines;
  std::string line;
  for (std::string word; words >> word; line.append(line.empty() ? indent : " ").append(word)) {
    if (line.size() + word.size() >= 79) lines.append(std::exchange(line, {})).append("\n");
  }
  return lines + line + "\n";
}

}  // namespace

std::string Decimal(const std::string& text) {
  g_autoptr(GRegex) zeros = g_regex_new("(?<![\\w.])0+(?=\\d)", G_REGEX_RAW, {}, nullptr);
  g_autofree gchar* result = g_regex_replace(zeros, text.c_str(), -1, 0, "", {}, nullptr);
  return result;
}

std::string TextOf(GstMessage* message) {
  g_autoptr(GError) error = nullptr;
  gst_structure_get(gst_message_get_structure(message), "gerror", G_TYPE_ERROR, &error, nullptr);
  const std::string text = error->message;
  return text.substr(0, text.size() - (text.ends_with('.') ? 1 : 0));
}

Assignments::Assignments(const std::vector<std::string>& words) {
  const ElementPtr element = NewElement();
  for (const std::string& word : words) {
    const std::size_t equals = word.find('=');
    if (equals == std::string::npos) Fail("expected PROPERTY=VALUE, not: ", word);
    GParamSpec* const spec = OwnProperty(element.get(), word.substr(0, equals));
    if (spec == nullptr) Fail("no property \"", word.substr(0, equals), "\"; --help lists them");
    Add(spec->name, WholeOf(spec->name, Decimal(word.substr(equals + 1))));
    Set(element.get(), spec, pairs_.back().second);
    // An element tells its bus of a table that it refuses.
    g_autoptr(GstMessage) refusal = gst_bus_pop_filtered(element->bus, GST_MESSAGE_WARNING);
    if (refusal == nullptr) continue;
    const std::string text = TextOf(refusal);
    Fail(text.substr(0, text.find(". ")));
  }
}

bool Assignments::Has(const std::string& name) const {
  return std::ranges::any_of(pairs_, [&](const auto& pair) { return pair.first == name; });
}

ElementPtr Assignments::MakeElement(bool rgb, Warnings& warnings) const {
  ElementPtr element = NewElement(rgb);
  for (const auto& [name, value] : pairs_) {
    if (GParamSpec* const spec = OwnProperty(element.get(), name)) {
      Set(element.get(), spec, value);
    } else {
      warnings.Note(name, " is ignored: the picture is not RGB");
    }
  }
  return element;
}

std::string DescribeProperties() {
  const ElementPtr element = NewElement();
  guint count = 0;
  g_autofree GParamSpec** specs =
      g_object_class_list_properties(G_OBJECT_GET_CLASS(element.get()), &count);
  std::string text = "Properties:\n";
  for (GParamSpec* const spec : std::span(specs, count)) {
    if (OwnProperty(element.get(), spec->name) == nullptr) continue;
    text += Text("  ", spec->name, "=", ValuesOf(spec), DefaultOf(spec), "\n",
                 Wrapped(g_param_spec_get_blurb(spec)));
  }
  return text;
}

}  // namespace dctsim::tool
