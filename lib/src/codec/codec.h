// What the simulator asks of a codec. For each frame it calls BeginFrame, then Adopt if the
// settings have changed, then Code for each picture, and last Describe.

#ifndef DCTSIM_SRC_CODEC_CODEC_H_
#define DCTSIM_SRC_CODEC_CODEC_H_

#include <memory>
#include <vector>

#include "dctsim/quantize.h"
#include "dctsim/report.h"
#include "frame/picture.h"
#include "frame/threads.h"
#include "measure/frame_meter.h"
#include "measure/ladder.h"
#include "simd/target.h"

namespace dctsim {

struct PictureJob {
  const Picture& picture;  // Coded in place.
  FrameType type;
  const Threads& threads;
  FrameMeter* meter;  // Null unless measuring.
};

class Codec {
 public:
  virtual ~Codec() = default;

  // Makes the next frame an I-frame.
  virtual void StartGop() {}

  // The quality is not chosen yet: under a bitrate, it depends on the answer.
  virtual FrameType BeginFrame(const FrameFormat& format, const Settings& settings) = 0;

  // Returns how pictures are to be divided under these settings.
  virtual Tiling Adopt(const Settings& settings) = 0;

  virtual void Code(const PictureJob& job) = 0;

  // Fills in the quality that the frame was coded at.
  virtual void Describe(Report& report) const = 0;
};

// All that a codec's folder shows to the outside.
struct CodecEntry {
  std::unique_ptr<Codec> (*make)(Target target);
  std::vector<double> (*steps)(const Settings& settings, Component component);  // As Steps.
  Ladder ladder;
};

const CodecEntry& CodecFor(Mode mode);

}  // namespace dctsim

#endif  // DCTSIM_SRC_CODEC_CODEC_H_
