// Reads a file through decodebin, and hands over its tracks.

#ifndef DCTSIM_TOOLS_DEMUXER_H_
#define DCTSIM_TOOLS_DEMUXER_H_

#include <filesystem>
#include <functional>

#include "pipeline.h"

namespace dctsim::tool {

struct Track {
  GstPad* pad;
  GstCaps* caps;

  std::string id() const;
  bool is_video() const;  // Decoded.
  // For the user: "an audio track (MPEG-4 AAC)".
  std::string Description() const;
};

class Demuxer {
 public:
  struct Handlers {
    // Returns the element to link the track to, or null to discard it.
    std::function<GstElement*(const Track& track)> take;
    // For a track that nothing installed can decode.
    std::function<void(const Track& track)> lack_decoder;
    // Whether to leave a track that is not video as it is coded.
    std::function<bool(GstCaps* caps)> leave_coded;
    std::function<void()> all_taken = {};
  };

  // It must outlive the pipeline's run.
  Demuxer(Pipeline& pipeline, const std::filesystem::path& path, Handlers handlers);

 private:
  static void OnPad(GstElement* decoder, GstPad* pad, Demuxer* self);
  static void OnUnknown(GstElement* decoder, GstPad* pad, GstCaps* caps, Demuxer* self);
  static gboolean OnCaps(GstElement* decoder, GstPad* pad, GstCaps* caps, Demuxer* self);
  static void OnNoMorePads(GstElement* decoder, Demuxer* self);

  Pipeline& pipeline_;
  Handlers handlers_;
};

// The media type of some caps, such as "audio/mpeg".
std::string TypeOf(GstCaps* caps);

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_DEMUXER_H_
