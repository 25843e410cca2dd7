#include "codec/h264/encoder/planner.h"

#include <cmath>

#include "codec/h264/encoder/presets.h"

namespace dctsim::h264 {
namespace {

// With a constant QP, x264 gives I-pictures a step 1.4 times as fine.
constexpr int kIntraQpOffset = 3;
// FFmpeg's too, for frames that have no rate.
constexpr double kDefaultInterval = 0.04;

// x264's adaptive quantization. Its lookahead takes some of that back, since busy blocks hand on
// more than flat ones.
constexpr double kAdaptation = 1.04;
constexpr double kAdaptationWithLookahead = Fitted(0.98, 0.06);
// B-pictures are means of two predictions, and a chain of P-pictures is rougher. With this much
// more filtering, its second differences are as small as those of x264's frames.
constexpr int kSmoothingFilterOffset = 4;

// With no duration, a bitrate gives way.
bool GoesByRate(const Settings& settings, const PictureJob& job) {
  return settings.bitrate > 0 && !job.steered && job.duration.count() > 0;
}

}  // namespace

bool Planner::WantsIntra(const Settings& settings, const Survey& survey) const {
  return MannerOf(settings).habits.scene_cuts && crf_model_.IsCut(survey);
}

PicturePlan Planner::Plan(const Settings& settings, const PictureJob& job, const Timing& timing,
                          FrameType type, const Survey& survey) {
  const Manner manner = MannerOf(settings);
  const Size size = job.picture.macroblocks;
  by_rate_ = GoesByRate(settings, job);
  auto [qp, reach, catches_up] = crf_model_.Plan(
      {.habits = manner.habits,
       .type = type,
       .macroblocks = size,
       .gop_size = settings.gop_size,
       .crf = LevelOf(settings),
       .interval = settings.preset == Preset::kLive || timing.interval <= 0 ? kDefaultInterval
                                                                            : timing.interval,
       .seconds = timing.seconds,
       .rate = by_rate_ ? 1000.0 * settings.bitrate : 0,
       .steered = job.steered},
      survey);
  const bool constant = settings.qp >= 0 && !by_rate_;
  if (constant) {
    qp = settings.qp + (type == FrameType::kIntra ? -kIntraQpOffset : manner.constant_qp_offset);
  }
  const bool bare = manner.care == Care::kBare;
  // Past the last QP, a weight would bring back the brightness that x264 loses.
  const bool weighs = !bare && type == FrameType::kPredicted && (constant || reach == 1);
  const bool smooth = manner.habits.b_pictures && type == FrameType::kPredicted;
  Care care = manner.care;
  if (catches_up && !constant && care == Care::kCareful) care = Care::kThorough;
  if (qp < manner.meticulous_below) care = Care::kMeticulous;
  const double adaptation = constant || !manner.habits.adaptive ? 0
                            : manner.habits.lookahead > 0 && settings.gop_size > 1
                                ? kAdaptationWithLookahead
                                : kAdaptation;
  return {.header = {.type = type,
                     .macroblocks = size,
                     .qp = std::clamp(static_cast<int>(qp), 0, kMaxQp),
                     .chroma_qp_offset = manner.chroma_qp_offset,
                     .deblock = settings.deblock && !bare,
                     .filter_offset = smooth ? kSmoothingFilterOffset : 0,
                     .weight = weighs ? survey.weight : Weight{}},
          .qp = static_cast<int>(
              std::round(std::min<double>(qp, constant ? kMaxQp : kLastQp) * kQpUnit)),
          .adaptation = static_cast<int>(reach * adaptation * kQpUnit),
          .care = care,
          .smooth = smooth,
          .common_vector = survey.common_vector};
}

void Planner::Update(std::uint64_t bits) {
  if (by_rate_) crf_model_.Update(bits);
}

int Planner::Quality(const Settings& settings) const {
  if (by_rate_)
    return QualityOf(std::clamp(static_cast<int>(std::round(crf_model_.crf())), 0, kMaxQp));
  return settings.qp >= 0 || settings.crf >= 0 ? QualityOf(LevelOf(settings)) : settings.quality;
}

}  // namespace dctsim::h264
