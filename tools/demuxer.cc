#include "demuxer.h"

#include <gst/pbutils/pbutils.h>
#include <gst/video/video.h>

namespace dctsim::tool {
namespace {

// Many files state a range but no matrix, and GStreamer then forgets the range too. This fills in
// the matrix that players would guess from the size.
GstPadProbeReturn CompleteColorimetry(GstPad* /*pad*/, GstPadProbeInfo* probe, gpointer /*data*/) {
  if (GST_EVENT_TYPE(GST_PAD_PROBE_INFO_EVENT(probe)) != GST_EVENT_CAPS) return GST_PAD_PROBE_OK;
  GstCaps* caps = nullptr;
  gst_event_parse_caps(GST_PAD_PROBE_INFO_EVENT(probe), &caps);
  GstVideoInfo info;
  if (!gst_video_info_from_caps(&info, caps) || !GST_VIDEO_INFO_IS_YUV(&info)) {
    return GST_PAD_PROBE_OK;
  }
  const gchar* const text =
      gst_structure_get_string(gst_caps_get_structure(caps, 0), "colorimetry");
  GstVideoColorimetry stated = {};
  if (text == nullptr || !gst_video_colorimetry_from_string(&stated, text)) {
    stated = info.colorimetry;
  }
  if (stated.matrix == GST_VIDEO_COLOR_MATRIX_UNKNOWN) stated.matrix = info.colorimetry.matrix;
  if (stated.range == GST_VIDEO_COLOR_RANGE_UNKNOWN) stated.range = GST_VIDEO_COLOR_RANGE_16_235;

  g_autofree gchar* complete = gst_video_colorimetry_to_string(&stated);
  g_autoptr(GstCaps) mended = gst_caps_copy(caps);
  gst_caps_set_simple(mended, "colorimetry", G_TYPE_STRING, complete, nullptr);
  gst_event_unref(GST_PAD_PROBE_INFO_EVENT(probe));
  GST_PAD_PROBE_INFO_DATA(probe) = gst_event_new_caps(mended);
  return GST_PAD_PROBE_OK;
}

}  // namespace

std::string TypeOf(GstCaps* caps) {
  return caps == nullptr || gst_caps_get_size(caps) == 0
             ? ""
             : gst_structure_get_name(gst_caps_get_structure(caps, 0));
}

std::string Track::id() const {
  g_autofree gchar* text = gst_pad_get_stream_id(pad);
  return text != nullptr ? text : "";
}

bool Track::is_video() const { return TypeOf(caps) == "video/x-raw"; }

std::string Track::Description() const {
  const std::string type = TypeOf(caps);
  std::string kind = "a subtitle or data track";
  if (type.starts_with("audio/")) kind = "an audio track";
  if (type.starts_with("video/") || type.starts_with("image/")) kind = "a video track";
  if (type.empty() || type.ends_with("/x-raw") || !gst_caps_is_fixed(caps)) return kind;
  g_autofree gchar* codec = gst_pb_utils_get_codec_description(caps);
  return kind + " (" + (codec != nullptr ? codec : type) + ")";
}

Demuxer::Demuxer(Pipeline& pipeline, const std::filesystem::path& path, Handlers handlers)
    : pipeline_(pipeline), handlers_(std::move(handlers)) {
  GstElement* const source = pipeline.Add("filesrc");
  GstElement* const decoder = pipeline.Add("decodebin");
  g_object_set(source, "location", path.c_str(), nullptr);
  // Hardware decoders differ from machine to machine, and keep their frames to themselves.
  g_object_set(decoder, "force-sw-decoders", TRUE, nullptr);
  g_signal_connect(decoder, "pad-added", G_CALLBACK(OnPad), this);
  g_signal_connect(decoder, "unknown-type", G_CALLBACK(OnUnknown), this);
  g_signal_connect(decoder, "autoplug-continue", G_CALLBACK(OnCaps), this);
  g_signal_connect(decoder, "no-more-pads", G_CALLBACK(OnNoMorePads), this);
  Pipeline::Link({source, decoder});
}

void Demuxer::OnPad(GstElement* /*decoder*/, GstPad* pad, Demuxer* self) {
  Pipeline& pipeline = self->pipeline_;
  pipeline.Guard([&] {
    g_autoptr(GstCaps) caps = gst_pad_get_current_caps(pad);
    if (caps == nullptr) caps = gst_pad_query_caps(pad, nullptr);
    GstElement* const taker = self->handlers_.take({pad, caps});
    if (TypeOf(caps) == "video/x-raw") {
      gst_pad_add_probe(pad, GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM, CompleteColorimetry, nullptr,
                        nullptr);
    }
    Pipeline::Link(pad, taker != nullptr ? taker : pipeline.AddDrain());
    gst_pad_add_probe(
        pad, GST_PAD_PROBE_TYPE_BUFFER,
        [](GstPad* /*pad*/, GstPadProbeInfo* /*info*/, gpointer data) {
          static_cast<Pipeline*>(data)->Pulse();
          return GST_PAD_PROBE_OK;
        },
        &pipeline, nullptr);
  });
}

void Demuxer::OnUnknown(GstElement* /*decoder*/, GstPad* pad, GstCaps* caps, Demuxer* self) {
  self->pipeline_.Guard([&] { self->handlers_.lack_decoder({pad, caps}); });
}

gboolean Demuxer::OnCaps(GstElement* /*decoder*/, GstPad* /*pad*/, GstCaps* caps, Demuxer* self) {
  return !gst_caps_is_fixed(caps) || !self->handlers_.leave_coded(caps);
}

void Demuxer::OnNoMorePads(GstElement* /*decoder*/, Demuxer* self) {
  if (self->handlers_.all_taken) self->pipeline_.Guard(self->handlers_.all_taken);
}

}  // namespace dctsim::tool
