#include "motion/reference_frame.h"

namespace dctsim {
namespace {

// In luma samples of a picture. Macroblocks overhang by up to 15, and by a little more where only
// the chroma of a shifted grid calls for the last one. The search looks one sample further.
constexpr int kMargin = 20;

Size MarginOf(Subsampling subsampling, Structure structure) {
  const int fields = structure == Structure::kFrame ? 2 : 1;
  return {kMargin / subsampling.x, fields * kMargin / subsampling.y};
}

}  // namespace

ReferenceFrame::ReferenceFrame(const FrameFormat& format) : format_(format) {
  std::array<std::ptrdiff_t, kMaxPlanes> origins = {};
  std::ptrdiff_t total = 0;
  for (int p = 0; p < PlaneCount(format.chroma); ++p) {
    const Subsampling subsampling = SubsamplingOf(format.chroma, p);
    const Size size = PlaneSize(format.size, subsampling);
    const Size margin = MarginOf(subsampling, Structure::kFrame);
    PlaneView& plane = planes_[p];
    plane.width = size.width;
    // Where each field is subsampled by itself, the two have as many rows of chroma.
    plane.height = IsSingleField(format.scan) ? 2 * size.height : RoundUp(size.height, 2);
    plane.stride = plane.width + 2 * margin.width;
    origins[p] = total + margin.height * plane.stride + margin.width;
    total += (plane.height + 2 * margin.height) * plane.stride;
  }
  // A prediction reads past its last row.
  samples_.resize(total + 2 * planes_[0].stride);
  for (int p = 0; p < PlaneCount(format.chroma); ++p) planes_[p].data = &samples_[origins[p]];
}

PlaneView ReferenceFrame::PlaneFor(const Picture& picture, int plane) const {
  return RowsOf(planes_[plane], picture.structure);
}

// NOLINTNEXTLINE(readability-make-member-function-const): it writes through views.
void ReferenceFrame::Keep(const Picture& picture, int band, WindowCopier copier) {
  for (int p = 0; p < kMaxPlanes; ++p) {
    const PicturePlane& plane = picture.planes[p];
    if (plane.empty()) continue;
    const Size margin = MarginOf(plane.subsampling, picture.structure);
    const Rect rows = picture.BandOf(p, band);
    const int top = band == 0 ? -margin.height : rows.y;
    const int bottom =
        band == picture.bands - 1 ? plane.view.height + margin.height : rows.y + rows.height;
    const Rect area = {-margin.width, top, plane.view.width + 2 * margin.width, bottom - top};
    const PlaneView to = PlaneFor(picture, p);
    copier.read(plane.view, {area, At(to, area.x, area.y), to.stride});
  }
}

}  // namespace dctsim
