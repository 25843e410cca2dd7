// All that dctsim and dctsimrgb share. They differ only in their formats and in one property.

#include "gstdctsimbase.h"

#include <algorithm>
#include <memory>
#include <stdexcept>

#include "dctsim/simulator.h"
#include "formats.h"
#include "frame_clock.h"
#include "frame_view.h"
#include "gop_triggers.h"
#include "mapped_frame.h"
#include "messages.h"
#include "properties.h"
#include "timing.h"
#include "workers.h"

GST_DEBUG_CATEGORY(gst_dctsim_debug);

namespace declared = dctsim::declared;
namespace frontend = dctsim::frontend;
namespace plugin = dctsim::plugin;

namespace dctsim::plugin {

// What the streaming thread keeps from start to stop.
struct Stream {
  dctsim::Simulator simulator;
  frontend::Workers workers;
  plugin::RateWarnings rate_warnings;
  plugin::FrameClock clock;
  GstClockTime frame_time = GST_CLOCK_TIME_NONE;
  int cpus = std::min(static_cast<int>(g_get_num_processors()), declared::kMaxThreads);
};

}  // namespace dctsim::plugin

using plugin::Stream;

struct GstDctSimState {
  plugin::Properties properties;
  plugin::GopTriggers gop_triggers;
  std::unique_ptr<Stream> stream;
};

namespace {

template <class Parent>
GstDctSimBase* Self(Parent* instance) {
  return reinterpret_cast<GstDctSimBase*>(instance);
}

// No exception may cross into C. Returns false after posting it as an error.
template <class Action>
bool Guarded(GstDctSimBase* self, const char* what, const Action& action) {
  try {
    action();
    return true;
  } catch (const std::invalid_argument& error) {
    GST_ELEMENT_ERROR(self, STREAM, FORMAT, ("Cannot %s: %s.", what, error.what()), (nullptr));
  } catch (const std::exception& error) {
    GST_ELEMENT_ERROR(self, RESOURCE, FAILED, ("Cannot %s: %s.", what, error.what()), (nullptr));
  }
  return false;
}

}  // namespace

G_DEFINE_ABSTRACT_TYPE_WITH_CODE(GstDctSimBase, gst_dctsim_base, GST_TYPE_VIDEO_FILTER,
                                 GST_DEBUG_CATEGORY_INIT(gst_dctsim_debug, "dctsim", 0,
                                                         "DCT compression simulator"))

static void gst_dctsim_base_init(GstDctSimBase* self) {
  self->state = new GstDctSimState;
  // Otherwise the base class would clear the GAP flag.
  gst_base_transform_set_gap_aware(GST_BASE_TRANSFORM(self), TRUE);
}

static void gst_dctsim_base_finalize(GObject* object) {
  delete Self(object)->state;
  G_OBJECT_CLASS(gst_dctsim_base_parent_class)->finalize(object);
}

static void gst_dctsim_base_set_property(GObject* object, guint id, const GValue* value,
                                         GParamSpec* spec) {
  try {
    Self(object)->state->properties.Set(id, value);
  } catch (const std::exception& error) {
    g_autofree gchar* text =
        g_strdup_printf("%s refused: %s. The previous value stays.", spec->name, error.what());
    // Outside a pipeline, as when a launch line is parsed, a message would go nowhere.
    g_autoptr(GstBus) bus = gst_element_get_bus(GST_ELEMENT(object));
    if (bus != nullptr) {
      GST_ELEMENT_WARNING(object, LIBRARY, SETTINGS, ("%s", text), (nullptr));
    } else {
      g_warning("dctsim: %s", text);
    }
  }
}

static void gst_dctsim_base_get_property(GObject* object, guint id, GValue* value,
                                         GParamSpec* /*spec*/) {
  Self(object)->state->properties.Get(id, value);
}

static void gst_dctsim_base_dispatch_properties_changed(GObject* object, guint count,
                                                        GParamSpec** specs) {
  const std::span changed =
      Self(object)->state->properties.Announce(object, std::span(specs, count));
  if (changed.empty()) return;
  G_OBJECT_CLASS(gst_dctsim_base_parent_class)
      ->dispatch_properties_changed(object, changed.size(), changed.data());
}

static gboolean gst_dctsim_base_start(GstBaseTransform* transform) {
  GstDctSimBase* const self = Self(transform);
  // Not every GLib announces the values that an object is constructed with.
  self->state->properties.Publish();
  return Guarded(self, "start", [self] { self->state->stream = std::make_unique<Stream>(); });
}

static gboolean gst_dctsim_base_stop(GstBaseTransform* transform) {
  GstDctSimState& state = *Self(transform)->state;
  state.stream.reset();
  state.gop_triggers.Reset();
  return TRUE;
}

static gboolean gst_dctsim_base_set_info(GstVideoFilter* filter, GstCaps* /*in_caps*/,
                                         GstVideoInfo* in_info, GstCaps* /*out_caps*/,
                                         GstVideoInfo* /*out_info*/) {
  Self(filter)->state->stream->simulator.StartGop();
  // That mode keeps a second field in a second meta, which would pass unprocessed.
  return in_info->interlace_mode != GST_VIDEO_INTERLACE_MODE_FIELDS;
}

// Elements disagree on where the chroma of an odd crop starts. If crops are made upstream rather
// than left as a meta, the picture cannot depend on what the sink accepts.
static gboolean gst_dctsim_base_propose_allocation(GstBaseTransform* transform,
                                                   GstQuery* decide_query, GstQuery* query) {
  const gboolean answered = GST_BASE_TRANSFORM_CLASS(gst_dctsim_base_parent_class)
                                ->propose_allocation(transform, decide_query, query);
  guint index = 0;
  while (gst_query_find_allocation_meta(query, GST_VIDEO_CROP_META_API_TYPE, &index)) {
    gst_query_remove_nth_allocation_meta(query, index);
  }
  return answered;
}

static bool gst_dctsim_base_observe(GstBaseTransform* transform, GstEvent* event) {
  GstDctSimBase* const self = Self(transform);
  if (Guarded(self, "follow an event", [&] { self->state->gop_triggers.Observe(event); })) {
    return true;
  }
  gst_event_unref(event);
  return false;
}

static gboolean gst_dctsim_base_sink_event(GstBaseTransform* transform, GstEvent* event) {
  const std::unique_ptr<Stream>& stream = Self(transform)->state->stream;
  if (GST_EVENT_TYPE(event) == GST_EVENT_SEGMENT && stream != nullptr) stream->clock.Break();
  return gst_dctsim_base_observe(transform, event) &&
         GST_BASE_TRANSFORM_CLASS(gst_dctsim_base_parent_class)->sink_event(transform, event);
}

static gboolean gst_dctsim_base_src_event(GstBaseTransform* transform, GstEvent* event) {
  return gst_dctsim_base_observe(transform, event) &&
         GST_BASE_TRANSFORM_CLASS(gst_dctsim_base_parent_class)->src_event(transform, event);
}

// Runs for every buffer, before QoS may drop it.
static void gst_dctsim_base_before_transform(GstBaseTransform* transform, GstBuffer* buffer) {
  GstDctSimState& state = *Self(transform)->state;
  const GstClockTime stream_time = plugin::StreamTime(transform->segment, GST_BUFFER_PTS(buffer));
  if (GST_CLOCK_TIME_IS_VALID(stream_time)) {
    state.properties.SyncControllers(GST_OBJECT(transform), stream_time);
  }
  const GstClockTime nominal = plugin::DurationOf(buffer, GST_VIDEO_FILTER(transform)->in_info);
  if (!plugin::IsEmptyGap(buffer)) {
    state.stream->frame_time = state.stream->clock.Tick(buffer, nominal);
  }
  if (state.gop_triggers.StartsGop(buffer,
                                   plugin::RunningTime(transform->segment, GST_BUFFER_PTS(buffer)),
                                   plugin::RunningDuration(transform->segment, nominal))) {
    GST_DEBUG_OBJECT(transform, "the next frame starts a GOP");
    state.stream->simulator.StartGop();
  }
}

static void gst_dctsim_base_process(GstDctSimBase* self, const GstVideoFrame& frame) {
  Stream& stream = *self->state->stream;
  const declared::Values values = self->state->properties.Snapshot();
  const dctsim::ParallelFor parallel_for =
      stream.workers.For(values.n_threads == 0 ? stream.cpus : values.n_threads);
  const GstVideoInfo& caps = self->parent.in_info;
  const GstClockTime time = declared::FollowsEncoder(values) && caps.fps_n > 0
                                ? plugin::DurationOf(frame.buffer, caps)
                                : stream.frame_time;
  const dctsim::Report report =
      GST_VIDEO_INFO_IS_RGB(&caps)
          ? stream.simulator.ProcessRgb(plugin::RgbViewOf(frame, caps, time), values, parallel_for)
          : stream.simulator.Process(plugin::ViewOf(frame, caps, time), values, parallel_for);
  GST_LOG_OBJECT(self, "coded %c-frame at quality %d",
                 report.type == dctsim::FrameType::kIntra ? 'I' : 'P', report.quality);
  if (report.rate != dctsim::RateStatus::kNoDuration || !stream.clock.starting()) {
    stream.rate_warnings.Check(GST_ELEMENT(self), values.bitrate, report);
  }
  if (values.measure) plugin::PostReport(GST_BASE_TRANSFORM(self), frame.buffer, report);
}

static GstFlowReturn gst_dctsim_base_transform_frame_ip(GstVideoFilter* filter,
                                                        GstVideoFrame* frame) {
  GstDctSimBase* const self = Self(filter);
  return Guarded(self, "process the frame", [&] { gst_dctsim_base_process(self, *frame); })
             ? GST_FLOW_OK
             : GST_FLOW_ERROR;
}

// GstVideoFilter's own would send on, unprocessed, a frame that it cannot map.
static GstFlowReturn gst_dctsim_base_transform_ip(GstBaseTransform* transform, GstBuffer* buffer) {
  GstVideoFilter* const filter = GST_VIDEO_FILTER(transform);
  if (!filter->negotiated) return GST_FLOW_NOT_NEGOTIATED;
  if (plugin::IsEmptyGap(buffer)) return GST_FLOW_OK;
  GstFlowReturn result = GST_FLOW_ERROR;
  Guarded(Self(transform), "map the frame", [&] {
    plugin::MappedFrame frame(filter->in_info, buffer);
    result = GST_VIDEO_FILTER_GET_CLASS(filter)->transform_frame_ip(filter, frame.get());
  });
  return result;
}

static void gst_dctsim_base_class_init(GstDctSimBaseClass* klass) {
  GObjectClass* const object_class = G_OBJECT_CLASS(klass);
  object_class->finalize = gst_dctsim_base_finalize;
  object_class->dispatch_properties_changed = gst_dctsim_base_dispatch_properties_changed;

  GstBaseTransformClass* const transform_class = GST_BASE_TRANSFORM_CLASS(klass);
  transform_class->start = gst_dctsim_base_start;
  transform_class->stop = gst_dctsim_base_stop;
  transform_class->propose_allocation = gst_dctsim_base_propose_allocation;
  transform_class->sink_event = gst_dctsim_base_sink_event;
  transform_class->src_event = gst_dctsim_base_src_event;
  transform_class->before_transform = gst_dctsim_base_before_transform;
  transform_class->transform_ip = gst_dctsim_base_transform_ip;

  GstVideoFilterClass* const filter_class = GST_VIDEO_FILTER_CLASS(klass);
  filter_class->set_info = gst_dctsim_base_set_info;
  filter_class->transform_frame_ip = gst_dctsim_base_transform_frame_ip;

  gst_type_mark_as_plugin_api(GST_TYPE_DCTSIM_BASE, {});
}

void gst_dctsim_base_class_set_family(GstDctSimBaseClass* klass, plugin::Family family,
                                      const char* long_name) {
  GObjectClass* const object_class = G_OBJECT_CLASS(klass);
  object_class->set_property = gst_dctsim_base_set_property;
  object_class->get_property = gst_dctsim_base_get_property;
  plugin::InstallProperties(object_class, family);

  GstElementClass* const element_class = GST_ELEMENT_CLASS(klass);
  gst_element_class_set_static_metadata(
      element_class, long_name, "Filter/Effect/Video",
      "Gives video the damage of JPEG, WebP, MPEG, H.264 or HEVC, in place and without a codec",
      "The dctsim authors");
  g_autoptr(GstCaps) caps = plugin::MakeTemplateCaps(family);
  gst_element_class_add_pad_template(
      element_class, gst_pad_template_new("sink", GST_PAD_SINK, GST_PAD_ALWAYS, caps));
  gst_element_class_add_pad_template(
      element_class, gst_pad_template_new("src", GST_PAD_SRC, GST_PAD_ALWAYS, caps));
}
