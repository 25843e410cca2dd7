#include "properties.h"

#include <algorithm>
#include <functional>
#include <utility>
#include <vector>

#include "property_types.h"

namespace dctsim::plugin {
namespace {

struct Property {
  std::function<GParamSpec*()> make_spec;
  void (*set)(const GValue* value, Values& values);
  void (*get)(const Values& values, GValue* value);
  bool rgb_only = false;
};

// The field gives the property its type and its default. Only integers take a range.
template <auto kField, class... OptionalRange>
Property Declare(const Description& text, const OptionalRange&... range) {
  return {[=] { return MakeSpec(text, Values{}.*kField, range...); },
          [](const GValue* value, Values& values) { FromValue(value, values.*kField); },
          [](const Values& values, GValue* value) { ToValue(values.*kField, value); }};
}

Property RgbOnly(Property property) {
  property.rgb_only = true;
  return property;
}

constexpr Range Fixed(int min, int max) { return {min, max, false}; }
constexpr Range Controllable(int min, int max) { return {min, max, true}; }

// A property's id is its place in this list, counting from 1.
const std::vector<Property>& AllProperties() {
  static const std::vector<Property> all = {
      Declare<&Values::quality>(
          {"quality", "Quality",
           "Quality on libjpeg's scale, from worst to best; 0 acts as 1. All modes: mpeg2 maps it "
           "to a qscale of 31 to 1, and h264 to a crf of 51 to 11. Overridden by bitrate, and by "
           "qscale, qp or crf in their modes"},
          Controllable(0, 100)),
      Declare<&Values::chroma_quality>({"chroma-quality", "Chroma quality",
                                        "Quality of the U and V planes, on the scale of quality; "
                                        "-1 follows the luma. All modes but h264"},
                                       Controllable(-1, 100)),
      Declare<&Values::mode>({"mode", "Mode", "The kind of compression"}),
      Declare<&Values::transform>({"transform", "Transform",
                                   "The DCT algorithm. All modes but h264; block sizes other than "
                                   "8 have one fast algorithm, so for "
                                   "them only reference makes a difference"}),
      Declare<&Values::block_size>({"block-size", "Block size",
                                    "Side of a transform block, in samples. All modes but h264, "
                                    "and mpeg2, which always uses 8"}),
      Declare<&Values::coefficients>({"coefficients", "Coefficients",
                                      "Keep only this many coefficients of each block, in zigzag "
                                      "order; 0 keeps all. All modes but h264"},
                                     Controllable(0, 1024)),
      Declare<&Values::luma_table>(
          {"luma-table", "Luma table",
           "Base steps for Y: 64 integers from 1 to 255, row by row, as \"<16,11,...>\"; empty for "
           "the mode's own. Scaled by quality, so 50 uses them as given. All modes but h264; in "
           "mpeg2 it is "
           "the intra matrix"}),
      Declare<&Values::chroma_table>({"chroma-table", "Chroma table",
                                      "Base steps for U and V, in the form of luma-table; empty "
                                      "for the mode's own. All modes but h264"}),
      Declare<&Values::planes>({"planes", "Planes",
                                "The planes to damage, as y+u+v; the others are not quantized, and "
                                "alpha stays untouched. All modes"}),
      Declare<&Values::grid_x>(
          {"grid-x", "Grid column",
           "A block edge falls on this luma column, in pixels from the left. All modes"},
          Controllable(0, 31)),
      Declare<&Values::grid_y>(
          {"grid-y", "Grid row",
           "A block edge falls on this luma row, in pixels from the top. All modes"},
          Controllable(0, 31)),
      Declare<&Values::field_mode>(
          {"field-mode", "Field mode",
           "Whether a frame's two fields are coded separately. All modes; no effect on streams "
           "with one field in each buffer"}),
      Declare<&Values::qscale>(
          {"qscale", "Quantizer scale",
           "MPEG-2 quantizer scale, as FFmpeg's -q:v, from 1 (best) to 31 (worst); 0 derives it "
           "from quality. Only in mpeg2; overridden by bitrate"},
          Controllable(0, 31)),
      Declare<&Values::gop_size>(
          {"gop-size", "GOP size",
           "Frames from one I-frame to the next; 1 gives only I-frames. Only in mpeg2 and h264"},
          Fixed(1, 600)),
      Declare<&Values::bitrate>(
          {"bitrate", "Bitrate",
           "Steer the quality to hold this rate, in kbit/s; 0 is off. Needs a frame rate or buffer "
           "durations. All modes; the rate is exact for h264 and for jpeg with 8x8 blocks, "
           "otherwise estimated"},
          Controllable(0, G_MAXINT)),
      Declare<&Values::measure>(
          {"post-messages", "Post messages",
           "Post an element message named dctsim for each frame, with its type, quality, PSNR in "
           "dB and compressed size in bits. All modes"}),
      Declare<&Values::n_threads>(
          {"n-threads", "Threads",
           "Most threads to use; 0 is one for each CPU. Small frames use one, and the output is "
           "the same for any number. All modes"},
          Fixed(0, kMaxThreads)),
      Declare<&Values::qp>({"qp", "Quantization parameter",
                            "Constant QP, as x264's --qp, from 0 (best) to 51 (worst); I-frames "
                            "get 3 less. -1 leaves it to crf. Only in h264; overridden by bitrate"},
                           Controllable(-1, 51)),
      Declare<&Values::crf>({"crf", "Constant rate factor",
                             "As x264's --crf, from 0 (best, but not lossless) to 51 (worst); -1 "
                             "derives it from quality. Only in h264; overridden by qp and bitrate"},
                            Controllable(-1, 51)),
      Declare<&Values::deblock>(
          {"deblock", "Deblock", "Run the in-loop deblocking filter. Only in h264"}),
      RgbOnly(Declare<&Values::subsampling>(
          {"subsampling", "Chroma subsampling",
           "The size at which the chroma is coded. All modes but h264, which always uses 420"})),
  };
  return all;
}

}  // namespace

void InstallProperties(GObjectClass* object_class, Family family) {
  guint id = 0;
  for (const Property& property : AllProperties()) {
    ++id;
    if (property.rgb_only && family != Family::kRgb) continue;
    GParamSpec* const spec = property.make_spec();
    if (G_TYPE_IS_ENUM(spec->value_type) || G_TYPE_IS_FLAGS(spec->value_type)) {
      gst_type_mark_as_plugin_api(spec->value_type, {});
    }
    g_object_class_install_property(object_class, id, spec);
  }
}

void Properties::Set(guint id, const GValue* value) {
  const std::scoped_lock lock(mutex_);
  AllProperties()[id - 1].set(value, latest_);
  ++changes_;
  if (std::this_thread::get_id() == syncing_thread_) AllProperties()[id - 1].set(value, published_);
}

void Properties::Get(guint id, GValue* value) const {
  const std::scoped_lock lock(mutex_);
  AllProperties()[id - 1].get(latest_, value);
}

void Properties::Publish() {
  const std::scoped_lock lock(mutex_);
  published_ = latest_;
}

// All threads share an object's queue of notifications, and whichever thaws it last dispatches it.
// By then another may be halfway through its next g_object_set(). The queue is then frozen again,
// which shows in that a notification of our own does not come straight back. That set's thaw will
// publish.
std::span<GParamSpec*> Properties::Announce(GObject* object, std::span<GParamSpec*> specs) {
  static GParamSpec* const echo = g_param_spec_ref_sink(
      g_param_spec_boolean("echo", nullptr, nullptr, FALSE, G_PARAM_READABLE));
  thread_local const GObject* echoed = nullptr;
  thread_local bool asking = false;
  const auto end = std::remove(specs.begin(), specs.end(), echo);
  if (end != specs.end()) echoed = object;
  if (end == specs.begin() && asking) return {};

  std::unique_lock lock(mutex_);
  const std::uint64_t changes = changes_;
  lock.unlock();
  echoed = nullptr;
  const bool was_asking = std::exchange(asking, true);
  g_object_notify_by_pspec(object, echo);
  asking = was_asking;
  lock.lock();
  if (echoed == object && changes == changes_) published_ = latest_;
  return {specs.begin(), end};
}

void Properties::SyncControllers(GstObject* element, GstClockTime stream_time) {
  const auto set_syncing_thread = [this](std::thread::id thread) {
    const std::scoped_lock lock(mutex_);
    syncing_thread_ = thread;
  };
  set_syncing_thread(std::this_thread::get_id());
  gst_object_sync_values(element, stream_time);
  set_syncing_thread({});
}

Values Properties::Snapshot() const {
  const std::scoped_lock lock(mutex_);
  return published_;
}

}  // namespace dctsim::plugin
