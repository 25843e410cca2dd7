#include "assignments.h"

#include <algorithm>
#include <span>
#include <sstream>
#include <stdexcept>
#include <utility>

#include "declarations.h"

namespace dctsim::tool {
namespace {

// It has every property.
ObjectPtr<GstElement> NewRgbElement() {
  return Own(gst_element_factory_make("dctsimrgb", nullptr));
}

// Not those of its base classes. Null if there is none.
GParamSpec* OwnProperty(GstElement* element, const std::string& name) {
  GParamSpec* const spec = g_object_class_find_property(G_OBJECT_GET_CLASS(element), name.c_str());
  return spec != nullptr && spec->owner_type == G_OBJECT_TYPE(element) ? spec : nullptr;
}

std::string ValuesOf(GParamSpec* spec) {
  std::string text;
  if (G_IS_PARAM_SPEC_INT(spec)) {
    return std::to_string(G_PARAM_SPEC_INT(spec)->minimum) + " to " +
           std::to_string(G_PARAM_SPEC_INT(spec)->maximum);
  }
  if (G_IS_PARAM_SPEC_BOOLEAN(spec)) return "true|false";
  if (G_IS_PARAM_SPEC_FLAGS(spec)) {
    const GFlagsClass& flags = *G_PARAM_SPEC_FLAGS(spec)->flags_class;
    for (const GFlagsValue& each : std::span(flags.values, flags.n_values)) {
      text.append("+").append(each.value_nick);
    }
    return "any of " + text.substr(1);
  }
  if (!G_IS_PARAM_SPEC_ENUM(spec)) return "<16,11,...>";
  const GEnumClass& choices = *G_PARAM_SPEC_ENUM(spec)->enum_class;
  for (const GEnumValue& each : std::span(choices.values, choices.n_values)) {
    text.append("|").append(each.value_nick);
  }
  return text.substr(1);
}

// Empty where the blurb says it.
std::string DefaultOf(GParamSpec* spec) {
  if (G_IS_PARAM_SPEC_INT(spec)) return std::to_string(G_PARAM_SPEC_INT(spec)->default_value);
  if (G_IS_PARAM_SPEC_BOOLEAN(spec)) {
    return G_PARAM_SPEC_BOOLEAN(spec)->default_value ? "true" : "false";
  }
  if (!G_IS_PARAM_SPEC_ENUM(spec)) return "";
  return g_enum_get_value(G_PARAM_SPEC_ENUM(spec)->enum_class,
                          G_PARAM_SPEC_ENUM(spec)->default_value)
      ->value_nick;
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
    throw std::runtime_error(std::string(spec->name) + " is \"" + text + "\", but must be " +
                             ValuesOf(spec));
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
  // An element tells its bus of a table that it refuses.
  const ObjectPtr<GstBus> bus(gst_bus_new());
  const ObjectPtr<GstElement> element = NewRgbElement();
  gst_element_set_bus(element.get(), bus.get());
  for (const std::string& word : words) {
    const std::size_t equals = word.find('=');
    if (equals == std::string::npos) {
      throw std::runtime_error("expected PROPERTY=VALUE, not: " + word);
    }
    GParamSpec* const spec = OwnProperty(element.get(), word.substr(0, equals));
    if (spec == nullptr) {
      throw std::runtime_error("no property \"" + word.substr(0, equals) + "\"; --help lists them");
    }
    Add(spec->name, WholeOf(spec->name, Decimal(word.substr(equals + 1))));
    Set(element.get(), spec, pairs_.back().second);
    if (const MiniPtr<GstMessage> refusal{gst_bus_pop_filtered(bus.get(), GST_MESSAGE_WARNING)}) {
      const std::string text = TextOf(refusal.get());
      throw std::runtime_error(text.substr(0, text.find(". ")));
    }
  }
}

bool Assignments::Has(const std::string& name) const {
  return std::any_of(pairs_.begin(), pairs_.end(),
                     [&](const auto& pair) { return pair.first == name; });
}

void Assignments::Add(const std::string& name, const std::string& value) {
  pairs_.emplace_back(name, value);
}

void Assignments::ApplyTo(GstElement* element, Warnings& warnings) const {
  for (const auto& [name, value] : pairs_) {
    if (GParamSpec* const spec = OwnProperty(element, name)) {
      Set(element, spec, value);
    } else {
      warnings.Note(name + " is ignored: the picture is not RGB");
    }
  }
}

std::string DescribeProperties() {
  const ObjectPtr<GstElement> element = NewRgbElement();
  guint count = 0;
  g_autofree GParamSpec** specs =
      g_object_class_list_properties(G_OBJECT_GET_CLASS(element.get()), &count);
  std::string text = "Properties:\n";
  for (GParamSpec* const spec : std::span(specs, count)) {
    if (OwnProperty(element.get(), spec->name) == nullptr) continue;
    text.append("  ").append(spec->name).append("=").append(ValuesOf(spec));
    if (!DefaultOf(spec).empty()) text.append(" (default ").append(DefaultOf(spec)).append(")");
    text.append("\n").append(Wrapped(g_param_spec_get_blurb(spec)));
  }
  return text;
}

}  // namespace dctsim::tool
