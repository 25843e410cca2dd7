#include "codec/h264/encoder/planner.h"

#include <cmath>
#include <span>

#include "codec/h264/encoder/presets.h"

namespace dctsim::h264 {
namespace {

// x264's adaptive quantization. Its lookahead takes some of that back, since busy blocks hand on
// more than flat ones.
constexpr double kAdaptation = 1.04;
constexpr double kAdaptationWithLookahead = Fitted(0.98, 0.06);
// B-pictures are means of two predictions, and a long chain of P-pictures is rougher. A shorter one
// than this has about the second differences of x264's frames as it is. Smoothed, it teaches a
// network less than x264's frames do.
constexpr int kLongChain = 15;
// In QPs. x264 comes through a fade with less damage than through other motion.
constexpr double kFadeGain = Fitted(1.0, 0.6);
// Below this QP a bit is worth so little that a trellis keeps every level.
constexpr double kThoroughBelow = Fitted(8.0, 3);
// Most of what our P-pictures stand for are B-pictures, whose QP is about so much higher.
constexpr double kBPictureQps = 3;
// From this QP on, few levels are left to mend a prediction, and modes take most of the bits.
constexpr double kCoarseQp = 45;
// There, CAVLC spends about so many bits more than CABAC on the modes of a macroblock's blocks.
constexpr int kSparedModeBits = 6;

Weight WeightFor(const Survey& survey, bool starved) {
  // Like x264's, it then follows the source alone. Against the reference, it would bring back the
  // brightness that x264 loses.
  return starved ? FitWeight(std::span(survey.means).first(survey.count)) : survey.weight;
}

int StarvedBitWeight(const Manner& manner, const Survey& survey) {
  const double b_pictures = SpanOf(manner.habits.rate, survey) - 1;
  const double worth = manner.starved_vector_worth + manner.worth_per_b_picture * b_pictures;
  return static_cast<int>(worth * QuantizerFor(kMaxQp, Rounding::kInter).bit_weight);
}

}  // namespace

PicturePlan PlanFor(const VideoTask& task) {
  const Settings& settings = task.settings;
  const Manner manner = MannerOf(settings);
  const auto [qp, reach, spread, catches_up, age, starts_scene] = task.choice;
  const FrameType type = task.type;
  const bool bare = manner.care == Care::kBare;
  // Past the last QP, no level would bring back what smoothing wears away.
  const bool starved = reach < 1;
  const bool intra = type == FrameType::kIntra;
  const Weight weight =
      !manner.habits.weights || intra ? Weight{} : WeightFor(task.survey, starved);
  // Scrutiny takes an I-picture over twice as long, and a live stream keeps its pace.
  const bool coarse = qp >= kCoarseQp && settings.preset != Preset::kLive;
  const Scrutiny scrutiny = intra && coarse ? manner.scrutiny : Scrutiny::kQuick;
  const double gain = weight != Weight{} && !starved && !task.constant ? kFadeGain : 0;
  Care care = manner.care;
  if ((catches_up || qp < kThoroughBelow) && care == Care::kCareful) care = Care::kThorough;
  if (qp + (intra ? 0 : kBPictureQps) < manner.meticulous_below) care = Care::kMeticulous;
  const double adaptation = task.constant || !manner.habits.adaptive ? 0
                            : task.unrest != nullptr                 ? kAdaptationWithLookahead
                                                                     : kAdaptation;
  return {.header = {.type = type,
                     .macroblocks = task.picture.macroblocks,
                     .qp = std::clamp(static_cast<int>(qp), 0, kMaxQp),
                     .chroma_qp_offset = manner.chroma_qp_offset,
                     .deblock = settings.deblock && !bare,
                     .weight = weight},
          .qp = static_cast<int>(std::round(std::min<double>(qp - gain, kLastQp) * kQpUnit)),
          .adaptation = static_cast<int>(reach * adaptation * kQpUnit),
          .care = care,
          .scrutiny = scrutiny,
          .may_drift = scrutiny != manner.scrutiny,
          .smooth = manner.habits.b_pictures && age >= kLongChain && !starved,
          .starved_bit_weight = intra ? 0 : StarvedBitWeight(manner, task.survey),
          .spared_mode_bits = coarse ? kSparedModeBits : 0,
          .common_vector = task.survey.common_vector};
}

}  // namespace dctsim::h264
