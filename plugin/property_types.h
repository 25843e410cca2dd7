// How each type of setting appears to GObject: its GParamSpec, and its conversions.

#ifndef DCTSIM_PLUGIN_PROPERTY_TYPES_H_
#define DCTSIM_PLUGIN_PROPERTY_TYPES_H_

#include <gst/gst.h>

#include <optional>

#include "declarations.h"

namespace dctsim::plugin {

GType TypeOf(Mode);
GType TypeOf(Transform);
GType TypeOf(BlockSize);
GType TypeOf(FieldMode);
GType TypeOf(ChromaFormat);
GType TypeOf(Preset);

using declared::Description;
using declared::Enum;
using declared::Range;

inline constexpr auto kPropertyFlags = static_cast<GParamFlags>(
    G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS | GST_PARAM_MUTABLE_PLAYING);

GParamSpec* MakeSpec(const Description& text, int initial, const Range& range);
inline void FromValue(const GValue* value, int& field) { field = g_value_get_int(value); }
inline void ToValue(int field, GValue* value) { g_value_set_int(value, field); }

GParamSpec* MakeSpec(const Description& text, bool initial);
inline void FromValue(const GValue* value, bool& field) { field = g_value_get_boolean(value); }
inline void ToValue(bool field, GValue* value) { g_value_set_boolean(value, field); }

GParamSpec* MakeSpec(const Description& text, Planes initial);
void FromValue(const GValue* value, Planes& field);
void ToValue(Planes field, GValue* value);

GParamSpec* MakeSpec(const Description& text, const std::optional<Table>& initial);
void FromValue(const GValue* value, std::optional<Table>& field);  // May throw.
void ToValue(const std::optional<Table>& field, GValue* value);

template <Enum T>
GParamSpec* MakeSpec(const Description& text, T initial) {
  return g_param_spec_enum(text.name, text.nick, text.blurb, TypeOf(initial),
                           static_cast<gint>(initial), kPropertyFlags);
}

template <Enum T>
void FromValue(const GValue* value, T& field) {
  field = static_cast<T>(g_value_get_enum(value));
}

template <Enum T>
void ToValue(T field, GValue* value) {
  g_value_set_enum(value, static_cast<gint>(field));
}

}  // namespace dctsim::plugin

#endif  // DCTSIM_PLUGIN_PROPERTY_TYPES_H_
