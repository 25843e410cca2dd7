#include "codec/qscale_codec.h"

#include <utility>

#include "motion/half_search.h"

namespace dctsim {
namespace {

// The mean square of a residual, against the square of its mean magnitude.
constexpr double kPeakedness = 2.5;
// FFmpeg adds this to the variance of each macroblock.
constexpr double kLeastVariance = 2;

// As QscaleRate::Picture has it, for an I-picture. Four rows of each macroblock are enough.
double IntraVariance(const Picture& picture) {
  const PlaneView& luma = picture.planes[0].view;
  double total = 0;
  for (int top = 0; top < luma.height; top += kMacroblockSize) {
    for (int left = 0; left < luma.width; left += kMacroblockSize) {
      int sum = 0;
      int squares = 0;
      for (int i = 0; i < 64; ++i) {
        const int sample = *At(luma, std::min(left + i % 16, luma.width - 1),
                               std::min(top + i / 16 * 5, luma.height - 1));
        sum += sample;
        squares += sample * sample;
      }
      total += (squares - sum / 64.0 * sum) / 64 + kLeastVariance;
    }
  }
  return total;
}

double PredictedVariance(MotionField& motion) {
  double total = 0;
  for (const MacroblockMotion& macroblock : motion) {
    total += kPeakedness * macroblock.error / 256 * macroblock.error / 256;
  }
  return total;
}

}  // namespace

FrameType QscaleCodec::BeginFrame(const FrameFormat& format, const Settings& settings) {
  Prepare(format, settings);
  share_ = IsSingleField(format.scan) ? 1 : 0.5;
  return gop_.Advance(format, settings);
}

Tiling QscaleCodec::Adopt(const Settings& settings) {
  if (settings.bitrate != settings_.bitrate) rates_ = {};
  settings_ = settings;
  for (MotionHistory& history : histories_) history.same_settings = false;
  FillSteps();
  return {.macroblocks = true};
}

void QscaleCodec::FillSteps() {
  for (const Component component : {Component::kLuma, Component::kChroma}) {
    Quantization& to = component == Component::kLuma ? luma_ : chroma_;
    for (const BlockKind kind : {BlockKind::kIntra, BlockKind::kNonIntra}) {
      FillStepSet(traits_.make_steps(settings_, component, kind), 8, kind, traits_.make_divider,
                  kind == BlockKind::kIntra ? to.intra : to.non_intra);
    }
  }
}

QscaleCodec::MotionHistory& QscaleCodec::NextHistory(const Picture& picture, FrameType type) {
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

MotionField* QscaleCodec::DecideMotion(const PictureJob& job) {
  if (settings_.gop_size == 1) return nullptr;
  MotionHistory& history = NextHistory(job.picture, job.type);
  const bool same_settings = std::exchange(history.same_settings, true);
  if (job.type == FrameType::kIntra) return nullptr;

  const Rect& grid = job.picture.planes[0].grid;
  const int reach = traits_.reach;
  const MotionSearch search = {
      target_,
      job.picture,
      ReferenceOf(job.picture, 0),
      {grid.x - reach, grid.y - reach, grid.width + 2 * reach, grid.height + 2 * reach},
      history.previous,
      history.current,
      LumaQscale(settings_),
      LumaQscale(settings_) >= traits_.all_rows_from,
      same_settings};
  job.threads.Run(job.picture, Effort::kHeavy, search.stripes(),
                  [&search](int stripe) { search.DecideStripe(stripe); });
  search.RefreshAtSceneCut();
  return &history.current;
}

void QscaleCodec::Code(const PictureJob& job) {
  MotionField* const motion = DecideMotion(job);
  // With no duration, a bitrate gives way.
  if (settings_.bitrate == 0 || job.steered || job.duration.count() <= 0) {
    return CodePicture(job, motion);
  }

  const int parity = ParityOf(job.picture.structure);
  const double seconds = std::chrono::duration<double>(job.duration).count() *
                         (job.picture.structure == Structure::kFrame ? 1 : share_);
  const int qscale = rates_[parity].Choose(
      {job.type, motion != nullptr ? PredictedVariance(*motion) : IntraVariance(job.picture),
       1000 * seconds * settings_.bitrate, settings_.gop_size == 1});
  if (std::exchange(settings_.qscale, qscale) != qscale) {
    FillSteps();
    histories_[parity].same_settings = false;
  }
  const std::uint64_t before = job.meter->EndFrame().bits;
  CodePicture(job, motion);
  rates_[parity].Update(static_cast<double>(job.meter->EndFrame().bits - before) *
                        (motion != nullptr ? traits_.size : 1));
}

void QscaleCodec::Describe(Report& report) const {
  report.qscale = LumaQscale(settings_);
  report.quality = settings_.qscale != 0 ? QualityOfQscale(settings_.qscale) : settings_.quality;
}

}  // namespace dctsim
