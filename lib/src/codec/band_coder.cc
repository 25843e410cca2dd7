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

bool BandCoder::CodeChromaAsOne(const Picture& picture, int band,
                                const Quantization& quantization) const {
  const PicturePlane& u = picture.planes[1];
  const PicturePlane& v = picture.planes[2];
  if (meter != nullptr || !u.coded || !v.coded || u.grid.x != 0 || u.grid.width != u.view.width ||
      u.view.step != 1 || v.view.step != 1 || v.view.stride != u.view.stride ||
      v.view.data != u.view.data + u.view.width) {
    return false;
  }
  PicturePlane both = u;
  both.view.width *= 2;
  Rect area = picture.BandOf(1, band);
  area.width *= 2;
  PlaneWalk{both, kernel, quantization, ChooseWindowCopier(target)}.Code(area);
  return true;
}

}  // namespace dctsim
