#include "planning/one_pass_rate.h"

#include <algorithm>
#include <utility>

#include "planning/octaves.h"
#include "quantize/qp.h"

namespace dctsim {
namespace {

// The first guess at the effort, for each square root of a macroblock: with a lookahead, and
// without, where the demand is on another scale.
constexpr double kFirstEffort = 7000;
constexpr double kFirstEffortByComplexity = 32.1;
constexpr int kMacroblocksIn720p = 3600;
// Over so many pictures, deferred bits are counted. That and their share shrink by this much with
// each I-picture, the first too, but not past these.
constexpr int kInstalments = 75;
constexpr double kDeferralDecay = 1.1;
constexpr int kLeastInstalments = 10;
constexpr double kLeastDeferredShare = 0.2;
// How far the QP moves from one P-picture to the next.
constexpr double kQpStride = 4;

double StepOf(double qp) { return 0.85 * FromOctaves((qp - 12) / 6); }
double QpOf(double step) { return 12 + 6 * Octaves(step / 0.85); }

}  // namespace

double OnePassRate::Wanted(const Habits& habits) const {
  const double first_effort =
      (habits.lookahead > 0 ? kFirstEffort : kFirstEffortByComplexity) *
      std::sqrt(picture_.macroblocks) *
      (picture_.macroblocks > kMacroblocksIn720p ? habits.rate.large_picture_caution : 1);
  // A debt of two seconds doubles the step, and more is borne as time goes on. While instalments
  // are due, neither a debt nor a surplus counts.
  const double debt = instalments_ > 0 ? 0 : spent_ - allowed_;
  const double pressure =
      std::clamp(1 + debt / (2 * picture_.rate * std::sqrt(std::max(seconds_, 1.0))), 0.5, 2.0);
  const double qp =
      QpOf(pressure * (first_effort + effort_) / (allowed_ + picture_.rate * picture_.seconds)) +
      picture_.demand;
  if (pictures_ == 0) return std::clamp(qp, 0.0, habits.rate.first_qp_limit);
  return std::clamp<double>(
      std::clamp(qp, next_qp_ - (pressure < 0.9 ? 2 : 1) * kQpStride,
                 next_qp_ + (pressure > 1.1 && pictures_ > 3 ? 2 : 1) * kQpStride),
      0, kLastQp);
}

double OnePassRate::ChooseSecondIntra(const Habits& habits, double least) {
  const double planned = std::max(next_qp_, least);
  next_qp_ -= kIntraQpGain;
  const double qp = std::max(Wanted(habits), least);
  next_qp_ = qp > planned ? qp + kIntraQpGain : planned;
  return qp;
}

double OnePassRate::Choose(const Habits& habits, const Picture& picture) {
  // An encoder keeps one rate. Where ours changes, the past counts as if it had had the new one.
  if (pictures_ > 0 && picture.rate != picture_.rate) spent_ = allowed_ = seconds_ * picture.rate;
  picture_ = picture;
  if (pictures_ == 0) {
    const double qp = Wanted(habits);
    next_qp_ = qp + kIntraQpGain;
    return qp;
  }
  if (const std::optional<double> least = habits.rate.new_scene_qp; least && picture.new_scene) {
    if (pictures_ == 1 && habits.scene_cuts) return ChooseSecondIntra(habits, *least);
    if (next_qp_ < *least) {
      next_qp_ = *least;
      distance_ = 0;
    }
  }
  // It settles a P-picture before the B-pictures that lead up to it, whose QPs lie between.
  if (distance_ < 0.5) {
    last_qp_ = std::exchange(next_qp_, Wanted(habits));
    span_ = distance_ += picture.span;
  }
  --distance_;
  return next_qp_ + (last_qp_ - next_qp_) * (std::max(distance_, 0.0) / span_);
}

void OnePassRate::Update(double qp, double bits, double deferred_share, int gop_size) {
  if (deferred_share > 0) {
    deferral_ /= kDeferralDecay;
    bits += instalment_ * instalments_;
    const double deferred = bits * std::max(deferral_ * deferred_share, kLeastDeferredShare);
    instalments_ =
        std::min(std::max(static_cast<int>(deferral_ * kInstalments), kLeastInstalments), gop_size);
    instalment_ = deferred / instalments_;
    bits -= deferred;
  } else if (instalments_ > 0) {
    --instalments_;
    bits += instalment_;
  }
  ++pictures_;
  seconds_ += picture_.seconds;
  effort_ += bits * StepOf(qp - picture_.demand);
  allowed_ += picture_.rate * picture_.seconds;
  spent_ += bits;
}

}  // namespace dctsim
