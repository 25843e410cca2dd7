#include "picture_coder.h"

#include <optional>
#include <utility>

#include "kernel.h"
#include "plane_walk.h"
#include "predict/search.h"
#include "quantize/quality.h"

namespace dctsim {
namespace {

// From about this many luma samples on, a second thread repays the time it takes to wake.
constexpr int kMinSamplesForThreads = 1 << 19;

template <class Work>
void ForEachBand(const PictureCoder& coder, const Work& work) {
  const PlaneView& luma = coder.picture.planes[0].view;
  const bool slow =
      coder.type == FrameType::kPredicted || coder.settings.transform == Transform::kReference;
  if (coder.parallel_for && luma.width * luma.height >= kMinSamplesForThreads / (slow ? 4 : 1)) {
    coder.parallel_for(coder.picture.bands, std::cref(work));  // By reference: no allocation.
  } else {
    for (int band = 0; band < coder.picture.bands; ++band) work(band);
  }
}

// Null for a picture with no prediction.
MotionField* DecideMotion(const PictureCoder& coder) {
  if (coder.gop.reference() == nullptr) return nullptr;
  MotionHistory& history = coder.gop.BeginPicture(coder.picture, coder.type);
  const bool same_settings =
      std::exchange(history.settings_serial, coder.settings_serial) == coder.settings_serial;
  if (coder.type == FrameType::kIntra) return nullptr;
  const MotionSearch search = {
      coder.target,     coder.picture,   coder.gop.reference()->PlaneFor(coder.picture, 0),
      history.previous, history.current, LumaQscale(coder.settings),
      same_settings};
  ForEachBand(coder, [&search](int band) { search.DecideBand(band); });
  search.RefreshAtSceneCut();
  return &history.current;
}

void CodeBand(const PictureCoder& coder, const Kernel& kernel, MotionField* motion, int plane,
              int band) {
  const Picture& picture = coder.picture;
  PlaneWalk walk = {picture.planes[plane], kernel, plane == 0 ? coder.luma : coder.chroma,
                    ChooseWindowCopier(coder.target)};
  std::optional<Compensator> compensator;
  if (motion != nullptr) {
    walk.compensator = &compensator.emplace(Compensator{
        coder.target, walk.plane, coder.gop.reference()->PlaneFor(picture, plane), *motion});
  }
  if (coder.meter == nullptr) return walk.Code(picture.BandOf(plane, band));

  PlaneMeter meter(coder.target, picture, plane, kernel, motion);
  walk.meter = &meter;
  walk.Code(picture.BandOf(plane, band));
  coder.meter->band(band, plane) = meter.result();
}

}  // namespace

void PictureCoder::Code() const {
  if (picture.bands == 0) return;
  MotionField* const motion = DecideMotion(*this);

  const Kernel kernel = ChooseKernel(target, settings, type);
  if (meter != nullptr) meter->BeginPicture(picture);
  // A band has all its planes on one thread, since U and V may share bytes.
  ForEachBand(*this, [&](int band) {
    for (int plane = 0; plane < kMaxPlanes; ++plane) {
      if (picture.planes[plane].coded) CodeBand(*this, kernel, motion, plane, band);
    }
  });
  if (meter != nullptr) meter->EndPicture(picture, settings, motion);

  if (ReferenceFrame* const reference = gop.reference()) {
    const WindowCopier copier = ChooseWindowCopier(target);
    ForEachBand(*this, [&](int band) { reference->Keep(picture, band, copier); });
  }
}

}  // namespace dctsim
