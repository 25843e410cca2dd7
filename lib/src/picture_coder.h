// Codes one picture: motion search, then the planes, then the reference, each band by band.

#ifndef DCTSIM_SRC_PICTURE_CODER_H_
#define DCTSIM_SRC_PICTURE_CODER_H_

#include "dctsim/simulator.h"
#include "measure/frame_meter.h"
#include "picture.h"
#include "predict/gop.h"
#include "quantize/quantization.h"
#include "simd/target.h"

namespace dctsim {

struct PictureCoder {
  Target target;
  const Picture& picture;
  const Settings& settings;
  unsigned settings_serial;  // Changes whenever they do.
  FrameType type;
  const Quantization& luma;
  const Quantization& chroma;
  Gop& gop;
  FrameMeter* meter;  // Null unless measuring.
  const ParallelFor& parallel_for;

  void Code() const;
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_PICTURE_CODER_H_
