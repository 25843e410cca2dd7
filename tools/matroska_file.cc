// Video as FFV1, with the input's other tracks, in Matroska.

#include <unistd.h>

#include <array>
#include <cerrno>
#include <utility>

#include "destination.h"

namespace dctsim::tool {
namespace {

// Demuxers give subtitles as Pango's markup, and the muxer wants text. Tags such as <i> are common
// in that, so only the escapes are undone.
std::string Unescaped(std::string_view markup) {
  constexpr std::array<std::pair<std::string_view, char>, 6> kEscapes = {{{"&amp;", '&'},
                                                                          {"&lt;", '<'},
                                                                          {"&gt;", '>'},
                                                                          {"&quot;", '"'},
                                                                          {"&apos;", '\''},
                                                                          {"&#39;", '\''}}};
  std::string text;
  while (!markup.empty()) {
    std::pair<std::string_view, char> next = {markup.substr(0, 1), markup[0]};
    for (const auto& escape : kEscapes) {
      if (markup.starts_with(escape.first)) next = escape;
    }
    text += next.second;
    markup.remove_prefix(next.first.size());
  }
  return text;
}

GstPadProbeReturn Unescape(GstPad* /*pad*/, GstPadProbeInfo* info) {
  const MiniPtr<GstBuffer> markup(GST_PAD_PROBE_INFO_BUFFER(info));
  std::string text(gst_buffer_get_size(markup.get()), '\0');
  gst_buffer_extract(markup.get(), 0, text.data(), text.size());
  text = Unescaped(text);
  GstBuffer* const plain = gst_buffer_new_memdup(text.data(), text.size());
  gst_buffer_copy_into(plain, markup.get(), GST_BUFFER_COPY_METADATA, 0, -1);
  GST_PAD_PROBE_INFO_DATA(info) = plain;
  return GST_PAD_PROBE_OK;
}

// These may come in pieces that are not frames, or without the headers that the muxer wants.
bool NeedsParser(GstCaps* caps) {
  const GstStructure* const fields = gst_caps_get_structure(caps, 0);
  for (const char* flag : {"parsed", "framed"}) {
    if (gboolean value = FALSE; gst_structure_get_boolean(fields, flag, &value) && value) {
      return false;
    }
  }
  const std::string type = TypeOf(caps);
  return type == "audio/mpeg" || type == "audio/x-flac" || type == "audio/x-ac3" ||
         type == "audio/x-eac3" || type == "audio/x-dts";
}

class Matroska final : public Destination {
 public:
  explicit Matroska(const OutputFile& file) : file_(file) {}

  Capacity capacity() const override { return {}; }

  GstElement* AddVideo(Pipeline& pipeline) override {
    if (muxer_ == nullptr) AddMuxer(pipeline);
    GstElement* const ahead = pipeline.Add("queue");
    g_object_set(ahead, "max-size-buffers", 2, "max-size-bytes", 0, "max-size-time", guint64{0},
                 nullptr);
    GstElement* const encoder = pipeline.Add("avenc_ffv1");
    GstElement* const queue = AddLane(pipeline, "video_%u");
    // A track has one header. Only the nominal frame rate or the interlacing can have changed.
    pipeline.Watch(
        queue, "sink", GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM, [](GstPad* pad, GstPadProbeInfo* info) {
          const bool again = GST_EVENT_TYPE(GST_PAD_PROBE_INFO_EVENT(info)) == GST_EVENT_CAPS &&
                             gst_pad_has_current_caps(pad);
          return again ? GST_PAD_PROBE_DROP : GST_PAD_PROBE_OK;
        });
    Pipeline::Link({ahead, encoder, queue});
    return ahead;
  }

  bool TakesCoded(GstCaps* caps) const override {
    return TypeOf(caps) != "audio/x-raw" && !NeedsParser(caps) &&
           (Fits(caps, "audio_%u") || Fits(caps, "subtitle_%u"));
  }

  GstElement* AddOther(Pipeline& pipeline, const Track& track) override {
    if (started_) return nullptr;
    if (TypeOf(track.caps) == "audio/x-raw") {
      // What Matroska cannot hold as it is coded goes in decoded.
      GstElement* const converter = pipeline.Add("audioconvert");
      GstElement* const resampler = pipeline.Add("audioresample");
      Pipeline::Link({converter, resampler, AddLane(pipeline, "audio_%u")});
      return converter;
    }
    for (const char* lane : {"audio_%u", "subtitle_%u"}) {
      if (Fits(track.caps, lane)) return AddLane(pipeline, lane);
    }
    if (TypeOf(track.caps) != "text/x-raw") return nullptr;
    GstElement* const relabel = pipeline.Add("capssetter");
    g_autoptr(GstCaps) text = gst_caps_from_string("text/x-raw, format=utf8");
    g_object_set(relabel, "caps", text, nullptr);
    pipeline.Watch(relabel, "src", GST_PAD_PROBE_TYPE_BUFFER, Unescape);
    Pipeline::Link({relabel, AddLane(pipeline, "subtitle_%u")});
    return relabel;
  }

 private:
  // The file is written here and not by a sink, so that an error has its cause and its name.
  void AddMuxer(Pipeline& pipeline) {
    muxer_ = pipeline.Add("matroskamux");
    GstElement* const sink = pipeline.AddDrain();
    const auto everything = static_cast<GstPadProbeType>(
        GST_PAD_PROBE_TYPE_BUFFER | GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM |
        GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM | GST_PAD_PROBE_TYPE_PUSH);
    pipeline.Watch(sink, "sink", everything,
                   [this, &pipeline](GstPad* /*pad*/, GstPadProbeInfo* info) {
                     pipeline.Pulse();
                     if ((info->type & GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM) != 0) {
                       return Answer(GST_PAD_PROBE_INFO_QUERY(info));
                     }
                     if ((info->type & GST_PAD_PROBE_TYPE_BUFFER) != 0) {
                       Write(GST_PAD_PROBE_INFO_BUFFER(info));
                     } else {
                       Follow(GST_PAD_PROBE_INFO_EVENT(info));
                     }
                     return GST_PAD_PROBE_OK;
                   });
    Pipeline::Link({muxer_, sink});
  }

  bool seekable() const { return lseek(file_.descriptor(), 0, SEEK_CUR) >= 0; }

  // The muxer goes back to fill in the duration and the index, if it may.
  GstPadProbeReturn Answer(GstQuery* query) const {
    if (GST_QUERY_TYPE(query) != GST_QUERY_SEEKING) return GST_PAD_PROBE_OK;
    gst_query_set_seeking(query, GST_FORMAT_BYTES, seekable(), 0, -1);
    return GST_PAD_PROBE_HANDLED;
  }

  void Follow(GstEvent* event) const {
    if (GST_EVENT_TYPE(event) != GST_EVENT_SEGMENT || !seekable()) return;
    const GstSegment* segment = nullptr;
    gst_event_parse_segment(event, &segment);
    if (segment->format == GST_FORMAT_BYTES &&
        lseek(file_.descriptor(), static_cast<off_t>(segment->start), SEEK_SET) < 0) {
      file_.Fail(g_strerror(errno));
    }
  }

  void Write(GstBuffer* buffer) {
    started_ = true;
    bytes_.resize(gst_buffer_get_size(buffer));
    gst_buffer_extract(buffer, 0, bytes_.data(), bytes_.size());
    file_.Write(bytes_);
  }

  bool Fits(GstCaps* caps, const char* lane) const {
    g_autoptr(GstCaps) allowed =
        gst_pad_template_get_caps(gst_element_get_pad_template(muxer_, lane));
    return gst_caps_is_subset(caps, allowed);
  }

  // The muxer waits for every track, so no track may have to wait for it: the queue has no limit.
  // It holds only as much as the input's tracks are out of step.
  GstElement* AddLane(Pipeline& pipeline, const char* lane) const {
    GstElement* const queue = pipeline.Add("queue");
    g_object_set(queue, "max-size-buffers", 0, "max-size-bytes", 0, "max-size-time", guint64{0},
                 nullptr);
    if (!gst_element_link_pads(queue, "src", muxer_, lane)) {
      file_.Fail("the muxer takes no more tracks");
    }
    gst_element_sync_state_with_parent(queue);
    return queue;
  }

  const OutputFile& file_;
  GstElement* muxer_ = nullptr;
  std::atomic<bool> started_ = false;  // Once the header is out, no track can be added.
  std::string bytes_;
};

}  // namespace

std::unique_ptr<Destination> MakeMatroska(const OutputFile& file) {
  return std::make_unique<Matroska>(file);
}

}  // namespace dctsim::tool
