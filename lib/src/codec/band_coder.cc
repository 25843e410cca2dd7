#include "codec/band_coder.h"

namespace dctsim {

void BandCoder::Code(const Picture& picture, int plane, int band, const Quantization& quantization,
                     const BlockSyntax& syntax, const Predictor* predictor) const {
  if (!picture.planes[plane].coded) return;
  PlaneWalk walk = {picture.planes[plane], kernel, quantization, ChooseWindowCopier(target),
                    predictor};
  if (meter == nullptr) return walk.Code(picture.BandOf(plane, band));

  PlaneMeter plane_meter(target, walk.plane, kernel.shape, syntax);
  walk.observer = &plane_meter;
  walk.Code(picture.BandOf(plane, band));
  meter->band(band, plane) = plane_meter.result();
}

}  // namespace dctsim
