#include "input.h"

#include <gst/base/gsttypefindhelper.h>

#include <cerrno>
#include <fstream>
#include <list>
#include <stdexcept>

#include "demuxer.h"

namespace dctsim::tool {
namespace {

// Empty if GStreamer does not know it.
std::string TypeOfFile(const std::filesystem::path& path) {
  std::error_code error;
  if (!std::filesystem::exists(path, error)) {
    throw std::runtime_error("no such file: " + path.string());
  }
  if (!std::filesystem::is_regular_file(path, error)) {
    throw std::runtime_error("not a regular file: " + path.string());
  }
  std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path.string() + ": " + g_strerror(errno));
  std::string start(1 << 16, '\0');
  file.read(start.data(), std::ssize(start));
  if (file.gcount() == 0) {
    throw std::runtime_error("cannot decode " + path.string() + ": it is empty");
  }
  g_autoptr(GstCaps) caps = gst_type_find_helper_for_data(
      nullptr, reinterpret_cast<const guint8*>(start.data()), file.gcount(), nullptr);
  return TypeOf(caps);
}

bool IsTurned(GstPad* pad) {
  for (guint i = 0; const MiniPtr<GstEvent> event{gst_pad_get_sticky_event(pad, GST_EVENT_TAG, i)};
       ++i) {
    GstTagList* tags = nullptr;
    gst_event_parse_tag(event.get(), &tags);
    GstVideoOrientationMethod method = GST_VIDEO_ORIENTATION_IDENTITY;
    if (gst_video_orientation_from_tag(tags, &method)) {
      return method != GST_VIDEO_ORIENTATION_IDENTITY;
    }
  }
  return false;
}

// Decodes up to the first frame of each video track.
class Inspection {
 public:
  std::vector<VideoTrack> Run(const std::filesystem::path& path) {
    const std::string context = "cannot decode " + path.string();
    const Demuxer demuxer(
        pipeline_, path,
        {.take = [this](const Track& track) { return track.is_video() ? Await(track) : nullptr; },
         .lack_decoder = [this](const Track& track) { NoteMissing(track); },
         .leave_coded = [](GstCaps* /*caps*/) { return false; },
         .all_taken = [this] { CountDown(); }});
    try {
      pipeline_.Run(context, [](GstMessage* /*message*/) {});
    } catch (const std::runtime_error&) {
      if (missing_.empty()) throw;
    }
    std::vector<VideoTrack> videos;
    for (VideoTrack& track : tracks_) {
      if (track.caps != nullptr) videos.push_back(std::move(track));
    }
    if (!videos.empty()) return videos;
    throw std::runtime_error(context + ": " +
                             (missing_.empty() ? "it has no video or image"
                                               : "no decoder is installed for " + missing_));
  }

 private:
  GstElement* Await(const Track& track) {
    GstElement* const sink = pipeline_.AddDrain();
    ++awaited_;
    pipeline_.Watch(sink, "sink", GST_PAD_PROBE_TYPE_BUFFER,
                    [this, &video = tracks_.emplace_back(VideoTrack{track.id()})](
                        GstPad* pad, GstPadProbeInfo* /*info*/) {
                      video.caps.reset(gst_pad_get_current_caps(pad));
                      video.turned = IsTurned(pad);
                      CountDown();
                      return GST_PAD_PROBE_REMOVE;
                    });
    return sink;
  }

  void CountDown() {
    if (--awaited_ == 0) pipeline_.Finish();
  }

  void NoteMissing(const Track& track) {
    const std::scoped_lock lock(mutex_);
    if (track.Description().starts_with("a video")) missing_ = track.Description();
  }

  std::list<VideoTrack> tracks_;
  std::atomic<int> awaited_ = 1;  // The end of the list of tracks, and their first frames.
  std::mutex mutex_;
  std::string missing_;
  Pipeline pipeline_;
};

}  // namespace

Input::Input(std::filesystem::path file, Warnings& warnings) : path(std::move(file)) {
  const std::string type = TypeOfFile(path);
  // gdk-pixbuf would take some videos for its formats that have no signature.
  if (!type.starts_with("video/") && ImageFile::CanRead(path)) {
    still = !image.emplace(path, warnings).animated();
    return;
  }
  // GStreamer's reader never finishes.
  if (type == "image/gif") {
    throw std::runtime_error("cannot decode " + path.string() +
                             ": gdk-pixbuf cannot read this GIF");
  }
  videos = Inspection().Run(path);
  still = type.starts_with("image/");
}

}  // namespace dctsim::tool
