// Where the damaged frames, and the input's other tracks, go.

#ifndef DCTSIM_TOOLS_OUTPUT_OUTPUT_H_
#define DCTSIM_TOOLS_OUTPUT_OUTPUT_H_

#include <map>

#include "output/file.h"
#include "output/lossless.h"
#include "output/recoder.h"

namespace dctsim::tool {

struct OutputRequest {
  fs::path name;
  const Permission& permission;
  Warnings& warnings;
  int threads = 0;          // 0 is one for each CPU.
  bool may_number = false;  // Whether %d in the name of a PNG asks for a file for each frame.
};

class Output {
 public:
  explicit Output(const OutputRequest& request);

  bool takes_many_frames() const { return container_ != Container::kPng || numbered_; }
  bool takes_many_tracks() const { return container_ <= Container::kMp4; }

  // The calls come in this order. A track goes by its index in the input, and a video's frames must
  // be like the one that AddVideo returns.
  FramePtr AddVideo(const AVStream& source, const AVFrame& first, AVRational rate);
  void AddOther(const AVStream& source);
  void Begin(const AVFormatContext& source);
  void WriteFrame(int track, AVFrame& frame);
  void WritePacket(AVPacket& packet);
  void End();
  // In place of all those, for a PNG.
  void WriteStill(AVFrame& frame);
  void Commit() const;

 private:
  struct Lane {
    AVStream* stream;
    AVRational time_base;   // Of the packets, as they come.
    CodecPtr encoder = {};  // Only for video, as is the duration.
    std::int64_t duration = 0;
    std::optional<Recoder> recoder = {};
    std::int64_t least_time = INT64_MIN / 2;
    std::int64_t next_time = 0;
  };

  void Write(Lane& lane, AVPacket& packet);
  bool Schedule(Lane& lane, AVPacket& packet) const;

  OutputRequest request_;
  Container container_;
  bool numbered_;
  Provisional folder_;
  std::vector<OutputFile> files_;
  std::shared_ptr<AVFormatContext> format_;
  std::map<int, Lane> lanes_;
  int frames_ = 0;  // That a Y4M file, or numbered files, have so far.
  std::int64_t start_ = 0;
};

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_OUTPUT_OUTPUT_H_
