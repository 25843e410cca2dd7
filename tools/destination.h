// Where the damaged frames, and the other tracks, go.

#ifndef DCTSIM_TOOLS_DESTINATION_H_
#define DCTSIM_TOOLS_DESTINATION_H_

#include <memory>

#include "demuxer.h"
#include "image_file.h"
#include "output_file.h"

namespace dctsim::tool {

// What a destination can hold without loss.
struct Capacity {
  bool rgb = true;
  bool yuv = true;
  bool alpha = true;
  bool many_frames = true;
  bool many_videos = true;
};

class Destination {
 public:
  virtual ~Destination() = default;

  virtual Capacity capacity() const = 0;

  // Returns the element to link a video's damaged frames to.
  virtual GstElement* AddVideo(Pipeline& pipeline) = 0;

  // Whether it takes a track as it is coded, and the element to link one to: null if it has no
  // place for it.
  virtual bool TakesCoded(GstCaps* /*caps*/) const { return false; }
  virtual GstElement* AddOther(Pipeline& /*pipeline*/, const Track& /*track*/) { return nullptr; }
};

// `image` is the input, if that is one.
std::unique_ptr<Destination> MakePng(const OutputFile& file, const ImageFile* image,
                                     Warnings& warnings);
std::unique_ptr<Destination> MakeY4m(const OutputFile& file, Warnings& warnings);
std::unique_ptr<Destination> MakeMatroska(const OutputFile& file);

// For a run that only measures.
class Nowhere final : public Destination {
 public:
  Capacity capacity() const override { return {.many_videos = false}; }
  GstElement* AddVideo(Pipeline& pipeline) override { return pipeline.AddDrain(); }
};

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_DESTINATION_H_
