#include "codec/mpeg2/codec.h"

#include <optional>

#include "codec/band_coder.h"
#include "codec/mpeg2/bits.h"
#include "codec/mpeg2/kernels.h"
#include "codec/mpeg2/steps.h"
#include "codec/qscale_codec.h"
#include "motion/compensate.h"
#include "motion/reference_frame.h"
#include "planning/habits.h"

namespace dctsim::mpeg2 {
namespace {

constexpr double kPredictedSize = Fitted(0.90, 0.1);

class Mpeg2Codec final : public QscaleCodec {
 public:
  explicit Mpeg2Codec(Target target)
      : QscaleCodec(target, {.make_steps = MakeSteps,
                             .make_divider = IntraKernel(target, Transform::kLlm).make_divider,
                             .reach = 0,
                             .all_rows_from = kMaxQscale + 1,  // Its bytes are fixed.
                             .size = kPredictedSize}) {}

 private:
  void Prepare(const FrameFormat& format, const Settings& settings) override {
    if (settings.gop_size == 1) {
      reference_.reset();
    } else if (!reference_ || !reference_->format().Matches(format)) {
      reference_.emplace(format);
    }
  }

  PlaneView ReferenceOf(const Picture& picture, int plane) override {
    return reference_->PlaneFor(picture, plane);
  }

  // The planes, then the reference, each band by band.
  void CodePicture(const PictureJob& job, MotionField* motion) override {
    const Picture& picture = job.picture;
    const Effort effort = EffortOf(settings(), job.type);

    const Kernel kernel = ChooseKernel(target(), settings().transform, job.type);
    if (job.meter != nullptr) job.meter->BeginPicture(picture);
    // A band has all its planes on one thread, since U and V may share bytes.
    job.threads.ForEachBand(picture, effort, [&](int band) {
      for (int plane = 0; plane < kMaxPlanes; ++plane) {
        CodeBand({target(), kernel, job.meter}, picture, plane, band, motion);
      }
    });
    if (job.meter != nullptr) {
      job.meter->EndPicture(kLumaCodes, kChromaCodes);
      job.meter->AddBits(HeaderBits(picture, motion));
    }

    if (!reference_) return;
    const WindowCopier copier = ChooseWindowCopier(target());
    job.threads.ForEachBand(picture, effort,
                            [&](int band) { reference_->Keep(picture, band, copier); });
  }

  void CodeBand(const BandCoder& coder, const Picture& picture, int p, int band,
                MotionField* motion) const {
    const PicturePlane& plane = picture.planes[p];
    const Quantization& quantization = QuantizationOf(p);
    BlockSyntax syntax = {p == 0 ? kLumaCodes : kChromaCodes, BlocksInMacroblock(plane)};
    if (motion == nullptr) return coder.Code(picture, p, band, quantization, syntax);

    const Compensator compensator(target(), plane, reference_->PlaneFor(picture, p), *motion);
    MacroblockCounter counter(plane, *motion);
    syntax.coded_blocks = &counter;
    coder.Code(picture, p, band, quantization, syntax, &compensator);
  }

  std::optional<ReferenceFrame> reference_;  // Empty when no frame will be predicted.
};

}  // namespace

constinit const CodecEntry kCodec = {
    .make = [](Target target) -> std::unique_ptr<Codec> {
      return std::make_unique<Mpeg2Codec>(target);
    },
    .steps =
        [](const Settings& settings, Component component) {
          return RealSteps(MakeSteps(settings, component, BlockKind::kIntra), 8);
        },
    .ladder = kQscaleLadder,
};

}  // namespace dctsim::mpeg2
