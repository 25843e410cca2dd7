#include "codec/video_codec.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace dctsim {
namespace {

// With a constant QP, the real encoders give I-pictures a step 1.4 times as fine.
constexpr int kIntraQpOffset = 3;
// FFmpeg's too, for frames that have no rate.
constexpr double kDefaultInterval = 0.04;

}  // namespace

VideoCodec::State::State(const FrameFormat& frames)
    : format(frames),
      field{frames.size.width / 16 + 3,
            frames.size.height / (IsSingleField(frames.scan) ? 16 : 32) + 3},
      store(frames),
      wavefront(2 * field.height),
      unrests{Unrest(2 * field.width * field.height), Unrest(field.width * field.height)} {}

FrameType VideoCodec::BeginFrame(const FrameFormat& format, const Settings& settings) {
  if (state_ == nullptr || !state_->format.Matches(format)) {
    state_.reset();
    state_ = std::make_unique<State>(format);
  }
  sum_of_qps_ = 0;
  macroblocks_ = 0;
  type_ = gop_.Advance(format, settings);
  const bool afresh = gop_.restarted() || settings.preset == Preset::kLive;
  occasion_ = afresh ? Occasion::kAfresh : Occasion::kDue;
  return type_;
}

Tiling VideoCodec::Adopt(const Settings& settings) {
  settings_ = settings;
  return {.macroblocks = true};
}

CrfModel::Request VideoCodec::RequestFor(const PictureJob& job) const {
  const double interval = std::chrono::duration<double>(job.duration).count() *
                          (IsSingleField(state_->format.scan) ? 2 : 1);
  // With no duration, a bitrate gives way.
  const bool by_rate = !job.steered && interval > 0;
  return {
      .habits = HabitsOf(settings_),
      .type = type_,
      .occasion = occasion_,
      .macroblocks = job.picture.macroblocks,
      .gop_size = settings_.gop_size,
      .crf = LevelOf(settings_),
      .interval = settings_.preset == Preset::kLive || interval <= 0 ? kDefaultInterval : interval,
      .seconds = interval / (job.picture.structure == Structure::kFrame ? 1 : 2),
      .rate = by_rate ? 1000.0 * settings_.bitrate : 0,
      .steered = job.steered};
}

void VideoCodec::Code(const PictureJob& job) {
  const Picture& picture = job.picture;
  const int parity = ParityOf(picture.structure);
  State& state = *state_;
  // A field's vectors are no guide to a frame's.
  const bool in_fields = picture.structure != Structure::kFrame;
  if (std::exchange(state.in_fields, in_fields) != in_fields) {
    Reset(state.field);
    for (Unrest& unrest : state.unrests) unrest.Restart();
  }

  CrfModel::Request request = RequestFor(job);
  const Habits& habits = request.habits;
  const StoredPicture reference = state.store.Reference(picture);
  const auto vector_before = [&](Point index) { return VectorBefore(picture, index); };
  Survey survey =
      SurveyPicture(target_, picture, type_ == FrameType::kPredicted ? reference.data() : nullptr,
                    vector_before, habits.weights, state.probed[parity]);
  CrfModel& model = models_[parity];
  // A frame's first picture decides for both.
  if (type_ == FrameType::kPredicted && macroblocks_ == 0 && habits.scene_cuts &&
      model.IsCut(survey)) {
    request.type = type_ = FrameType::kIntra;
    request.occasion = occasion_ = Occasion::kCut;
    gop_.Cut();
  }
  // There the QP follows this one figure, and a sample would miss it by too much.
  if (type_ == FrameType::kIntra && request.rate > 0 && habits.lookahead == 0 && !habits.adaptive) {
    survey.plain_cost = MeanPlainCost(target_, picture);
  }
  CrfModel::Choice choice = model.Plan(request, survey);
  const bool constant = settings_.qp >= 0 && request.rate == 0;
  if (constant) {
    const double offset = type_ == FrameType::kIntra ? -kIntraQpOffset : habits.constant_qp_offset;
    choice = {.qp = std::min<double>(settings_.qp + offset, kMaxQp),
              .age = choice.age,
              .starts_scene = choice.starts_scene};
  }

  Unrest& unrest = state.unrests[parity];
  const bool inherits = !constant && habits.lookahead > 0 && settings_.gop_size > 1;
  if (choice.starts_scene) unrest.Restart();
  unrest.Begin(choice.spread);

  const StoredPicture reconstruction = state.store.Target(picture);
  const bool lending = job.coded != nullptr && job.meter == nullptr &&
                       std::ranges::all_of(picture.planes, &PicturePlane::coded);
  for (int p = 0; p < kMaxPlanes && lending; ++p) {
    const Rect& grid = picture.planes[p].grid;
    (*job.coded)[p].data = At(reconstruction[p], -grid.x, -grid.y);
    (*job.coded)[p].stride = reconstruction[p].stride;
  }
  const Totals totals = CodePicture(
      {target_, picture, type_, settings_, survey, choice, inherits ? &unrest : nullptr, constant,
       reference, reconstruction, job.meter != nullptr, !lending, job.threads, state.wavefront});
  const int macroblocks = picture.macroblocks.width * picture.macroblocks.height;
  if (inherits) unrest.End(macroblocks);
  if (settings_.gop_size > 1) state.store.Turn(picture.structure);

  if (request.rate > 0) {
    model.Update(totals.planes[0].bits + totals.planes[1].bits + totals.planes[2].bits -
                 totals.spared);
    quality_ = QualityOf(std::clamp(static_cast<int>(std::round(model.crf())), 0, kMaxQp));
  } else {
    quality_ = settings_.qp >= 0 || settings_.crf >= 0 ? QualityOf(request.crf) : settings_.quality;
  }
  sum_of_qps_ += totals.qp;
  macroblocks_ += macroblocks;
  for (int p = 0; p < kMaxPlanes && job.meter != nullptr; ++p) job.meter->Add(p, totals.planes[p]);
}

void VideoCodec::Describe(Report& report) const {
  report.type = type_;
  report.quality = quality_;
  report.qp = static_cast<double>(sum_of_qps_) / macroblocks_;
}

}  // namespace dctsim
