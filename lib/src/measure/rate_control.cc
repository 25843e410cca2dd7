#include "measure/rate_control.h"

#include <algorithm>
#include <cmath>

#include "quantize/quality.h"

namespace dctsim {
namespace {

constexpr double kMemorySeconds = 0.3;  // How long a frame informs the complexity.
constexpr double kPayoffSeconds = 0.6;  // How soon debt is to be paid off.
constexpr double kMaxDebtSeconds = 1;   // Debt or credit beyond this much of the stream is let go.
constexpr double kPinnedSeconds = 1;    // How long at one end before the target is out of reach.
constexpr double kTolerance = 0.03;     // A miss within this share of the target is left alone.

// Complexity for each sample of an ordinary photo, for use before the first frame of each type.
constexpr double kFirstIntraGuess = 5;
constexpr double kPredictedShare = 2;

double Ratio(double a, double b) { return std::max(a, b) / std::min(a, b); }

}  // namespace

void RateControl::Estimate::Add(double value, double retention) {
  sum = sum * retention + value;
  weight = weight * retention + 1;
}

int RateControl::top_rung() const { return is_mpeg2() ? kMaxQscale - 1 : 99; }

// In terms of the steps' size in percent, I-frames go with its inverse square root, and P-frames
// with its inverse. Feedback makes up for what this misses.
double RateControl::Curve(FrameType type, int rung) const {
  const double percent = is_mpeg2() ? 12.5 * (kMaxQscale - rung) : PercentOf(rung + 1) + 2;
  return type == FrameType::kIntra ? 1 / std::sqrt(percent) : 1 / percent;
}

double RateControl::PredictBits(FrameType type, int rung) const {
  const double intra = intra_.known() ? intra_.mean() : kFirstIntraGuess * samples_;
  if (type == FrameType::kIntra) return intra * Curve(type, rung);
  return (predicted_.known() ? predicted_.mean() : kPredictedShare * intra) * Curve(type, rung);
}

double RateControl::PredictMeanBits(int rung) const {
  return (PredictBits(FrameType::kIntra, rung) +
          (gop_size_ - 1) * PredictBits(FrameType::kPredicted, rung)) /
         gop_size_;
}

int RateControl::ChooseRung() const {
  const double rate = target_ - (debt_ - advance_) / std::max(kPayoffSeconds, 2 * seconds_);
  const double wanted = std::max(rate, target_ / 4) * seconds_;
  const auto miss = [&](int rung) { return Ratio(std::max(PredictMeanBits(rung), 1.0), wanted); };
  int best = 0;
  for (int rung = 1; rung <= top_rung(); ++rung) {
    if (miss(rung) < miss(best)) best = rung;
  }
  // A change must gain something, or steady content would flicker between two neighbours.
  return miss(rung_) < miss(best) + kTolerance ? rung_ : best;
}

Settings RateControl::Steer(Settings settings, double seconds, double samples) {
  if (settings.mode != mode_ || samples != samples_) *this = {};
  const double target = 1000.0 * settings.bitrate;
  if (target != target_) {
    debt_ = advance_;
    seconds_pinned_ = 0;
  }
  mode_ = settings.mode;
  samples_ = samples;
  seconds_ = seconds;
  target_ = target;
  gop_size_ = is_mpeg2() ? settings.gop_size : 1;

  rung_ = ChooseRung();
  settings.qscale = 0;
  settings.quality = is_mpeg2() ? QualityOf(kMaxQscale - rung_) : rung_ + 1;
  return settings;
}

RateStatus RateControl::Update(FrameType type, std::uint64_t bits) {
  const auto spent = static_cast<double>(bits);
  const bool intra = type == FrameType::kIntra;
  const double interval = intra ? seconds_ * gop_size_ : seconds_;
  (intra ? intra_ : predicted_)
      .Add(std::max(spent, 1.0) / Curve(type, rung_), kMemorySeconds / (kMemorySeconds + interval));

  if (intra) {
    advance_ = gop_size_ > 1 ? std::max(spent - PredictMeanBits(rung_), 0.0) : 0;
    repayment_ = advance_ / std::max(gop_size_ - 1, 1);
  } else {
    advance_ = std::max(advance_ - repayment_, 0.0);
  }
  const double limit = target_ * std::max(kMaxDebtSeconds, seconds_);
  debt_ = std::clamp(debt_ + spent - target_ * seconds_, advance_ - limit, advance_ + limit);

  const double share = PredictMeanBits(rung_) / (target_ * seconds_);
  const bool pinned =
      (rung_ == 0 && share > 1 + kTolerance) || (rung_ == top_rung() && share < 1 - kTolerance);
  seconds_pinned_ = pinned ? seconds_pinned_ + seconds_ : 0;
  return seconds_pinned_ >= kPinnedSeconds ? RateStatus::kOutOfReach : RateStatus::kSteering;
}

}  // namespace dctsim
