#include "codec/mpeg2/codec.h"

#include <optional>
#include <utility>

#include "codec/band_coder.h"
#include "codec/mpeg2/bits.h"
#include "codec/mpeg2/compensate.h"
#include "codec/mpeg2/kernels.h"
#include "codec/mpeg2/search.h"
#include "codec/mpeg2/steps.h"
#include "motion/gop.h"
#include "motion/reference_frame.h"

namespace dctsim::mpeg2 {
namespace {

// The decisions of the picture in hand, and of the last one with the same parity.
struct MotionHistory {
  MotionField current;
  MotionField previous;
  bool same_settings = false;  // Whether they have stayed since `previous` was coded.
};

class Mpeg2Codec final : public Codec {
 public:
  explicit Mpeg2Codec(Target target) : target_(target) {}

  void StartGop() override { gop_.Restart(); }

  FrameType BeginFrame(const FrameFormat& format, const Settings& settings) override {
    if (settings.gop_size == 1) {
      reference_.reset();
    } else if (!reference_ || !reference_->format().Matches(format)) {
      reference_.emplace(format);
    }
    return gop_.Advance(format, settings);
  }

  Tiling Adopt(const Settings& settings) override {
    settings_ = settings;
    for (MotionHistory& history : histories_) history.same_settings = false;
    const MakeDivider make_divider = IntraKernel(target_, settings.transform).make_divider;
    for (const Component component : {Component::kLuma, Component::kChroma}) {
      Quantization& to = component == Component::kLuma ? luma_ : chroma_;
      for (const BlockKind kind : {BlockKind::kIntra, BlockKind::kNonIntra}) {
        FillStepSet(MakeSteps(settings, component, kind), 8, kind, make_divider,
                    kind == BlockKind::kIntra ? to.intra : to.non_intra);
      }
    }
    return {.macroblocks = true};
  }

  // The motion search, then the planes, then the reference, each band by band.
  void Code(const PictureJob& job) override {
    const Picture& picture = job.picture;
    const Effort effort = EffortOf(settings_, job.type);
    MotionField* const motion = DecideMotion(job);

    const Kernel kernel = ChooseKernel(target_, settings_.transform, job.type);
    if (job.meter != nullptr) job.meter->BeginPicture(picture);
    // A band has all its planes on one thread, since U and V may share bytes.
    job.threads.ForEachBand(picture, effort, [&](int band) {
      for (int plane = 0; plane < kMaxPlanes; ++plane) {
        CodeBand({target_, kernel, job.meter}, picture, plane, band, motion);
      }
    });
    if (job.meter != nullptr) {
      job.meter->EndPicture(kLumaCodes, kChromaCodes);
      job.meter->AddBits(HeaderBits(picture, motion));
    }

    if (!reference_) return;
    const WindowCopier copier = ChooseWindowCopier(target_);
    job.threads.ForEachBand(picture, effort,
                            [&](int band) { reference_->Keep(picture, band, copier); });
  }

  void Describe(Report& report) const override {
    report.qscale = LumaQscale(settings_);
    report.quality = settings_.qscale != 0 ? QualityOf(settings_.qscale) : settings_.quality;
  }

 private:
  MotionHistory& NextHistory(const Picture& picture, FrameType type) {
    MotionHistory& history = histories_[ParityOf(picture.structure)];
    std::swap(history.current, history.previous);
    // A GOP owes nothing to the one before it, and a field's vectors are no guide to a frame's.
    if (type == FrameType::kIntra || history.previous.size() != picture.macroblocks) {
      history.current.Reset(picture.macroblocks);
      history.previous.Reset(picture.macroblocks);
    }
    if (type == FrameType::kIntra && picture.structure == Structure::kFrame) {
      histories_[1].current.Reset({});
    }
    return history;
  }

  // Null for a picture with no prediction.
  MotionField* DecideMotion(const PictureJob& job) {
    if (!reference_) return nullptr;
    MotionHistory& history = NextHistory(job.picture, job.type);
    const bool same_settings = std::exchange(history.same_settings, true);
    if (job.type == FrameType::kIntra) return nullptr;
    const MotionSearch search = {
        target_,          job.picture,     reference_->PlaneFor(job.picture, 0),
        history.previous, history.current, LumaQscale(settings_),
        same_settings};
    job.threads.ForEachBand(job.picture, Effort::kHeavy,
                            [&search](int band) { search.DecideBand(band); });
    search.RefreshAtSceneCut();
    return &history.current;
  }

  void CodeBand(const BandCoder& coder, const Picture& picture, int p, int band,
                MotionField* motion) const {
    const PicturePlane& plane = picture.planes[p];
    const Quantization& quantization = p == 0 ? luma_ : chroma_;
    BlockSyntax syntax = {p == 0 ? kLumaCodes : kChromaCodes, BlocksInMacroblock(plane)};
    if (motion == nullptr) return coder.Code(picture, p, band, quantization, syntax);

    const Compensator compensator(target_, plane, reference_->PlaneFor(picture, p), *motion);
    MacroblockCounter counter(plane, *motion);
    syntax.coded_blocks = &counter;
    coder.Code(picture, p, band, quantization, syntax, &compensator);
  }

  Target target_;
  Settings settings_;
  Quantization luma_;
  Quantization chroma_;
  Gop gop_;
  std::optional<ReferenceFrame> reference_;  // Empty when no frame will be predicted.
  std::array<MotionHistory, 2> histories_;   // By parity.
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
    // A rung for each qscale, and strides of about a fifth of it.
    .ladder = {.top_rung = kMaxQscale - 1,
               .percent = [](int rung) { return 12.5 * (kMaxQscale - rung); },
               .apply =
                   [](int rung, Settings& settings) {
                     settings.qscale = 0;
                     settings.quality = QualityOf(kMaxQscale - rung);
                   },
               .stride = [](int rung) { return 1 + (kMaxQscale - rung) / 5; }},
};

}  // namespace dctsim::mpeg2
