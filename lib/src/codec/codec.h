// What the simulator asks of a codec. For each frame it calls BeginFrame, then Adopt if the
// settings have changed, then Code for each picture, and last Describe.

#ifndef DCTSIM_SRC_CODEC_CODEC_H_
#define DCTSIM_SRC_CODEC_CODEC_H_

#include <memory>
#include <vector>

#include "colour/rgb_bands.h"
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
  FrameMeter* meter;          // Null unless measuring.
  RgbPicture* rgb = nullptr;  // Under Input::band_by_band, where the samples come from.
  bool steered = false;       // The rate control chose the quality.
  std::chrono::nanoseconds duration = {};  // Of the frame; zero if unknown.
  // If set, the picture is a copy that will only be converted. A codec that has the coded samples
  // in planes with a border may point this at them, and leave the picture as it was.
  PlaneViews* coded = nullptr;

  // Calls work(picture, band) for each band, with a picture that has that band's samples.
  template <class Work>
  void ForEachBand(Effort effort, const Work& work) const {
    if (rgb != nullptr) return CodeRgbBands(*rgb, picture, threads, effort, std::cref(work));
    threads.ForEachBand(picture, effort, [&](int band) { work(picture, band); });
  }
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

  // Fills in the quality that the frame was coded at. Where it follows the real encoder, and so has
  // its own rate control, it may have made an I-frame of a P-frame, and says that too.
  virtual void Describe(Report& report) const = 0;
};

// How a codec wants its samples.
struct Input {
  Range range = Range::kLimitedInSteps;  // When they come from RGB.
  // Whether it touches them only through one call of PictureJob::ForEachBand.
  bool band_by_band = false;
  bool only_420 = false;  // Or grey. Other chroma is taken down for it, and back up.
};

// All that a codec's folder shows to the outside.
struct CodecEntry {
  std::unique_ptr<Codec> (*make)(Target target);
  // As Steps. Null for a codec whose steps vary from block to block.
  std::vector<double> (*steps)(const Settings& settings, Component component) = nullptr;
  Ladder ladder;
  Input input = {};
};

const CodecEntry& CodecFor(Mode mode);

}  // namespace dctsim

#endif  // DCTSIM_SRC_CODEC_CODEC_H_
