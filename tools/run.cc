#include "run.h"

#include <gst/app/gstappsrc.h>

#include <stdexcept>

#include "preparation.h"

namespace dctsim::tool {
namespace {

// By then, a video mode has a history.
constexpr int kComparedFrame = 10;

// Keeps a frame that passes a pad.
class Snapshot {
 public:
  void Watch(Pipeline& pipeline, GstElement* element, const char* pad, int last_frame) {
    pipeline.Watch(element, pad, GST_PAD_PROBE_TYPE_BUFFER,
                   [this, left = last_frame](GstPad* at, GstPadProbeInfo* info) mutable {
                     caps_.reset(gst_pad_get_current_caps(at));
                     buffer_.reset(gst_buffer_copy_deep(GST_PAD_PROBE_INFO_BUFFER(info)));
                     return --left == 0 ? GST_PAD_PROBE_REMOVE : GST_PAD_PROBE_OK;
                   });
  }

  Raster raster() const { return RasterOf(caps_.get(), buffer_.get()); }

 private:
  MiniPtr<GstCaps> caps_;
  MiniPtr<GstBuffer> buffer_;
};

bool HasAttachments(GstEvent* event) {
  if (GST_EVENT_TYPE(event) != GST_EVENT_TAG) return false;
  GstTagList* tags = nullptr;
  gst_event_parse_tag(event, &tags);
  return gst_tag_list_get_tag_size(tags, GST_TAG_ATTACHMENT) +
             gst_tag_list_get_tag_size(tags, GST_TAG_IMAGE) >
         0;
}

class Pass {
 public:
  explicit Pass(const Job& job) : job_(job), capacity_(job.destination.capacity()) {}

  Outcome Run() {
    job_.input.image ? AddImage(*job_.input.image) : AddFile();
    pipeline_.Run(
        "cannot process " + job_.input.path.string(),
        [this](GstMessage* message) { Listen(message); }, [this] { Report(); });
    ClearProgress();
    if (figures_.frames() == 0) {
      throw std::runtime_error("cannot decode any frame of " + job_.input.path.string());
    }
    return {figures_, job_.compare ? std::optional(SideBySide(before_.raster(), after_.raster()))
                                   : std::nullopt};
  }

 private:
  // Returns its first element.
  GstElement* AddVideo(const VideoTrack& track) {
    Preparation preparation = Prepare(pipeline_, track, capacity_, job_.warnings);
    GstElement* const element = pipeline_.Add(preparation.rgb ? "dctsimrgb" : "dctsim");
    job_.assignments.ApplyTo(element, job_.warnings);
    // A still is a clip of one frame, however often it is shown.
    if (job_.input.still || !capacity_.many_frames) g_object_set(element, "gop-size", 1, nullptr);
    g_object_set(element, "post-messages", measured_ == nullptr, "qos", FALSE, nullptr);
    if (measured_ == nullptr) {
      measured_ = element;
      pipeline_.Watch(element, "sink", GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM,
                      [this](GstPad* /*pad*/, GstPadProbeInfo* info) {
                        if (HasAttachments(GST_PAD_PROBE_INFO_EVENT(info))) {
                          job_.warnings.Lose("attached files");
                        }
                        return GST_PAD_PROBE_OK;
                      });
      if (job_.compare) {
        before_.Watch(pipeline_, element, "sink", capacity_.many_frames ? kComparedFrame : 1);
        after_.Watch(pipeline_, element, "src", capacity_.many_frames ? kComparedFrame : 1);
      }
    }
    preparation.chain.insert(preparation.chain.end(),
                             {element, job_.destination.AddVideo(pipeline_)});
    Pipeline::Link(preparation.chain);
    return preparation.chain.front();
  }

  void AddImage(const ImageFile& image) {
    // Of the destinations, only a PNG holds grey with alpha.
    const bool as_grey =
        image.grey() && (!image.has_alpha() || !capacity_.many_frames || !capacity_.alpha);
    if (as_grey && image.has_alpha() && !capacity_.alpha) job_.warnings.Lose("alpha");
    const GstVideoInfo info = image.Info(as_grey);
    const VideoTrack track = {"", MiniPtr<GstCaps>(gst_video_info_to_caps(&info))};
    frames_ = image.Play(info, capacity_.many_frames ? job_.repeat : 1);
    GstElement* const source = pipeline_.Add("appsrc");
    g_object_set(source, "caps", track.caps.get(), "format", GST_FORMAT_TIME, nullptr);
    g_signal_connect(source, "need-data", G_CALLBACK(Feed), this);
    Pipeline::Link({source, AddVideo(track)});
  }

  static void Feed(GstAppSrc* source, guint /*bytes*/, Pass* self) {
    self->pipeline_.Pulse();
    self->pipeline_.Guard([&] {
      MiniPtr<GstBuffer> frame = self->frames_();
      frame != nullptr ? gst_app_src_push_buffer(source, frame.release())
                       : gst_app_src_end_of_stream(source);
    });
  }

  void AddFile() {
    for (const VideoTrack& track : job_.input.videos) {
      if (videos_.empty() || capacity_.many_videos) videos_.push_back({track.id, AddVideo(track)});
    }
    demuxer_.emplace(
        pipeline_, job_.input.path,
        Demuxer::Handlers{
            .take = [this](const Track& track) { return Take(track); },
            .lack_decoder =
                [this](const Track& track) {
                  job_.warnings.Lose(track.Description() + " that has no decoder here");
                },
            .leave_coded = [this](GstCaps* caps) { return job_.destination.TakesCoded(caps); }});
  }

  GstElement* Take(const Track& track) {
    GstElement* const taker =
        track.is_video() ? VideoFor(track) : job_.destination.AddOther(pipeline_, track);
    if (taker == nullptr) job_.warnings.Lose(track.Description());
    return taker;
  }

  // A file that is several streams end to end brings new tracks. Those go on where the old ones
  // ended.
  GstElement* VideoFor(const Track& track) {
    for (Video& video : videos_) {
      g_autoptr(GstPad) pad = gst_element_get_static_pad(video.head, "sink");
      if (gst_pad_is_linked(pad) || (!video.begun && video.id != track.id())) continue;
      video.begun = true;
      return video.head;
    }
    return nullptr;
  }

  void Listen(GstMessage* message) {
    if (GST_MESSAGE_SRC(message) == GST_OBJECT(measured_) &&
        GST_MESSAGE_TYPE(message) == GST_MESSAGE_ELEMENT) {
      if (capacity_.many_frames || figures_.frames() == 0) {
        figures_.Add(gst_message_get_structure(message));
      }
    } else if (GST_MESSAGE_TYPE(message) == GST_MESSAGE_WARNING) {
      g_autoptr(GError) error = nullptr;
      gst_message_parse_warning(message, &error, nullptr);
      // The track has been named already.
      if (!g_error_matches(error, GST_STREAM_ERROR, GST_STREAM_ERROR_CODEC_NOT_FOUND)) {
        job_.warnings.Note(TextOf(message));
      }
    }
  }

  void Report() const {
    gint64 position = 0;
    gint64 duration = 0;
    const bool known = gst_element_query_position(measured_, GST_FORMAT_TIME, &position) &&
                       gst_element_query_duration(measured_, GST_FORMAT_TIME, &duration) &&
                       duration > 0;
    ShowProgress(figures_.frames(), known ? std::optional(static_cast<double>(position) /
                                                          static_cast<double>(duration))
                                          : std::nullopt);
  }

  struct Video {
    std::string id;
    GstElement* head;
    bool begun = false;
  };

  const Job& job_;
  Capacity capacity_;
  Figures figures_;
  Snapshot before_;
  Snapshot after_;
  GstElement* measured_ = nullptr;
  ImageFile::Frames frames_;
  std::vector<Video> videos_;
  std::optional<Demuxer> demuxer_;
  Pipeline pipeline_;  // Last, so that its threads end first.
};

}  // namespace

Outcome Run(const Job& job) { return Pass(job).Run(); }

}  // namespace dctsim::tool
