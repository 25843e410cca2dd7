// Where the damaged frames, and the other tracks, go. The base class drops them all.

#ifndef DCTSIM_TOOLS_OUTPUT_DESTINATION_H_
#define DCTSIM_TOOLS_OUTPUT_DESTINATION_H_

#include "frames.h"
#include "output/file.h"

namespace dctsim::tool {

// What a destination can hold without loss.
struct Capacity {
  bool rgb = true;
  bool yuv = true;
  bool alpha = true;
  bool grey_with_alpha = false;
  bool many_frames = true;
  bool many_videos = false;
};

// The calls come in this order. A track goes by its index in the input.
class Destination {
 public:
  virtual ~Destination() = default;

  virtual Capacity capacity() const { return {}; }
  virtual void AddVideo(const AVStream& /*source*/, const AVFrame& /*first*/, AVRational /*rate*/) {
  }
  // Returns whether it has a place for the track.
  virtual bool AddOther(const AVStream& /*source*/) { return false; }
  virtual void Begin(const AVFormatContext& /*source*/) {}
  virtual void WriteFrame(int /*track*/, AVFrame& /*frame*/) {}
  virtual void WritePacket(AVPacket& /*packet*/) {}
  virtual void End() {}
  virtual void Commit() {}
};

struct OutputRequest {
  fs::path name;
  const Permission& permission;
  int threads;  // 0 is one for each CPU.
  Warnings& warnings;
  bool may_number = false;  // Whether %d in the name asks for a sequence.
};

// Matroska, MP4 or Y4M, by the name.
std::unique_ptr<Destination> MakeMuxer(const OutputRequest& request);
// One file, or a numbered one for each frame.
std::unique_ptr<Destination> MakePngs(const OutputRequest& request);

// Of a frame in any plain format.
std::string EncodePng(const AVFrame& frame);

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_OUTPUT_DESTINATION_H_
