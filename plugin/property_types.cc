#include "property_types.h"

#include <array>
#include <limits>
#include <stdexcept>
#include <string>

namespace dctsim::plugin {
namespace {

template <Enum T>
constexpr GEnumValue Choice(T value, const char* nick, const char* meaning) {
  return {static_cast<gint>(value), meaning, nick};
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

GType TypeOf(Mode /*unused*/) {
  static constexpr std::array kValues = {
      Choice(Mode::kJpeg, "jpeg", "JPEG: round to the steps of its tables"),
      Choice(Mode::kMpeg2, "mpeg2", "MPEG-2 video: I-frames and motion-compensated P-frames"),
      Choice(Mode::kUniform, "uniform", "Round every coefficient to one step, 16 at quality 50"),
      Choice(Mode::kThreshold, "threshold", "Zero the coefficients below that step, keep the rest"),
      Choice(Mode::kH264, "h264", "H.264 video: I-frames and P-frames, with the deblocking filter"),
      GEnumValue{}};
  static const GType type = g_enum_register_static("GstDctSimMode", kValues.data());
  return type;
}

GType TypeOf(Transform /*unused*/) {
  static constexpr std::array kValues = {
      Choice(Transform::kLlm, "llm", "Loeffler-Ligtenberg-Moschytz, exactly as libjpeg's islow"),
      Choice(Transform::kLlmCoarse, "llm-coarse", "The same, with a tiny decoder's inverse"),
      Choice(Transform::kChen, "chen", "Chen-Smith-Fralick in 32-bit fixed point"),
      Choice(Transform::kReference, "reference", "The definition in double precision (slow)"),
      GEnumValue{}};
  static const GType type = g_enum_register_static("GstDctSimTransform", kValues.data());
  return type;
}

GType TypeOf(BlockSize /*unused*/) {
  static constexpr std::array kValues = {
      Choice(BlockSize::k4, "4", "4x4 samples"), Choice(BlockSize::k8, "8", "8x8 samples"),
      Choice(BlockSize::k16, "16", "16x16 samples"), Choice(BlockSize::k32, "32", "32x32 samples"),
      GEnumValue{}};
  static const GType type = g_enum_register_static("GstDctSimBlockSize", kValues.data());
  return type;
}

GType TypeOf(FieldMode /*unused*/) {
  static constexpr std::array kValues = {
      Choice(FieldMode::kAuto, "auto", "Code the fields of interlaced frames separately"),
      Choice(FieldMode::kFrame, "frame", "Code every frame whole"),
      Choice(FieldMode::kField, "field", "Code every frame as two fields"), GEnumValue{}};
  static const GType type = g_enum_register_static("GstDctSimFieldMode", kValues.data());
  return type;
}

GType TypeOf(ChromaFormat /*unused*/) {
  static constexpr std::array kValues = {
      Choice(ChromaFormat::k420, "420", "4:2:0: half the width and half the height"),
      Choice(ChromaFormat::k422, "422", "4:2:2: half the width"),
      Choice(ChromaFormat::k444, "444", "4:4:4: not subsampled"), GEnumValue{}};
  static const GType type = g_enum_register_static("GstDctSimSubsampling", kValues.data());
  return type;
}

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
    if (table[i] < 1 || table[i] > 255) {
      throw std::invalid_argument("the entry at index " + std::to_string(i) + " is " +
                                  std::to_string(table[i]) + ", but must be from 1 to 255");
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
