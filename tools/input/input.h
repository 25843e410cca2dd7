// An input as a run sees it: upright frames in plain formats, and the other tracks' packets.

#ifndef DCTSIM_TOOLS_INPUT_INPUT_H_
#define DCTSIM_TOOLS_INPUT_INPUT_H_

#include <deque>

#include "input/demuxer.h"

namespace dctsim::tool {

class Input {
 public:
  struct Video {
    CodecPtr decoder;
    AVRational rate;
    std::deque<FramePtr> frames = {};  // Their times rise, and each has a duration and a time base.
    std::int64_t last_time = -1;
    std::int64_t next_time = 0;
  };

  // A frame or a packet.
  struct Item {
    int track;
    FramePtr frame = {};
    PacketPtr packet = {};
  };

  // Decodes up to each video's first frame, and throws if there is none. 0 threads is one a CPU.
  Input(const fs::path& name, int threads, Warnings& warnings, bool scans = true);

  bool still() const { return still_; }
  const AVFormatContext& format() const { return demuxer_.format(); }
  // By track. The packets of one that is erased come as they are.
  std::map<int, Video>& videos() { return videos_; }

  std::optional<Item> Next();

 private:
  PacketPtr Take();  // Null at the end.
  void Prime();
  void Feed(int track, const AVPacket* packet);
  void Add(int track, FramePtr frame);
  void Simplify(bool scans);

  fs::path name_;
  Warnings& warnings_;
  Complaints complaints_;
  Demuxer demuxer_;
  std::map<int, Video> videos_;
  std::deque<PacketPtr> backlog_;
  bool still_ = false;
  bool ended_ = false;
  std::optional<AVPixelFormat> simplest_;
};

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_INPUT_INPUT_H_
