// One band of one plane through the kernel, measured if the job asks for that.

#ifndef DCTSIM_SRC_CODEC_BAND_CODER_H_
#define DCTSIM_SRC_CODEC_BAND_CODER_H_

#include "codec/codec.h"
#include "kernel/plane_walk.h"
#include "measure/plane_meter.h"

namespace dctsim {

struct BandCoder {
  Target target;
  const Kernel& kernel;
  FrameMeter* meter;  // Null unless measuring.

  void Code(const Picture& picture, int plane, int band, const Quantization& quantization,
            const BlockSyntax& syntax, const Predictor* predictor = nullptr) const;

  // Where each row of V goes on from that of U, codes the two as one plane, which wastes less of
  // the last tile. Returns whether it has. It is only for I-frames.
  bool CodeChromaAsOne(const Picture& picture, int band, const Quantization& quantization) const;
};

constexpr Effort EffortOf(const Settings& settings, FrameType type) {
  const bool slow = type == FrameType::kPredicted || settings.transform == Transform::kReference;
  return slow ? Effort::kHeavy : Effort::kLight;
}

}  // namespace dctsim

#endif  // DCTSIM_SRC_CODEC_BAND_CODER_H_
