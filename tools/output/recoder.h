// Audio and subtitles that a container cannot hold as they are coded go into it in another lossless
// form.

#ifndef DCTSIM_TOOLS_OUTPUT_RECODER_H_
#define DCTSIM_TOOLS_OUTPUT_RECODER_H_

extern "C" {
#include <libswresample/swresample.h>
}

#include <array>

#include "libav.h"

namespace dctsim::tool {

class Recoder {
 public:
  // Null if the track cannot be decoded, or is not sound or text.
  static std::unique_ptr<Recoder> For(const AVStream& source, bool mp4);

  const AVCodecContext& encoder() const { return *encoder_; }

  // Null drains. Returns whether all could be decoded.
  bool Recode(AVPacket* packet, const PacketSink& sink);

 private:
  void Resample(const AVFrame& frame);
  void EncodeSamples(bool all, const PacketSink& sink);

  CodecPtr decoder_;
  CodecPtr encoder_;
  AvPtr<SwrContext, swr_free> resampler_;  // It also holds the samples that wait for a whole frame.
  std::array<int, 3> form_ = {};           // Its input's format, rate and channels.
  std::int64_t time_ = 0;
};

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_OUTPUT_RECODER_H_
