#include "measure/rate_control.h"

#include <algorithm>

namespace dctsim {
namespace {

constexpr double kMemorySeconds = 0.4;  // How long a frame informs the complexity.
constexpr double kPayoffSeconds = 1;    // How soon a small debt is to be paid off.
constexpr double kStartSeconds = 1;     // How long a new target counts as urgent.
constexpr double kDwellSeconds = 0.5;   // How long a quality stays when nothing is urgent.
constexpr double kRiseSeconds = 0.09;   // The least time between two rises in P-frames.
constexpr double kPinnedSeconds = 1;    // How long at one end before the target is out of reach.

// Debt, or credit, in seconds of the stream.
constexpr double kUrgentDebt = 0.08;  // What is beyond this is paid off three times as fast.
constexpr double kMaxDebt = 1;        // What is beyond this is let go.

// Misses, as shares of the wanted rate.
constexpr double kTolerance = 0.02;
constexpr double kLargeMiss = 0.3;

// Complexity for each sample of an ordinary photo, for use before the first frame of each type.
constexpr double kFirstIntraGuess = 5;
constexpr double kPredictedShare = 2;

double Ratio(double a, double b) { return std::max(a, b) / std::min(a, b); }

}  // namespace

void RateControl::Estimate::Add(double value, double retention) {
  sum = sum * retention + value;
  weight = weight * retention + 1;
}

// P-frames go with the inverse of the steps' size. Feedback makes up for what this misses.
double RateControl::Curve(FrameType type, int rung) const {
  const double percent = ladder_.percent(rung);
  return type == FrameType::kIntra ? ladder_.intra_bits(percent) : 1 / percent;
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

// Owing a quarter of the advance sets the GOP's sawtooth nearer to zero, so that a change of scene,
// which changes its height, shifts the total less.
double RateControl::Debt() const {
  return (debt_ - advance_ + repayment_ * (gop_size_ - 1) / 4) / target_;
}

double RateControl::UrgentDebt() const {
  return Debt() - std::clamp(Debt(), -kUrgentDebt, kUrgentDebt);
}

double RateControl::WantedBits() const {
  const double cut = (Debt() + 2 * UrgentDebt()) / std::max(kPayoffSeconds, 6 * seconds_);
  return std::clamp(1 - cut, 0.25, 4.0) * target_ * seconds_;
}

double RateControl::Miss(int rung, double wanted) const {
  return Ratio(std::max(PredictMeanBits(rung), 1.0), wanted);
}

int RateControl::BestRung(double wanted) const {
  int best = 0;
  for (int rung = 1; rung <= ladder_.top_rung; ++rung) {
    if (Miss(rung, wanted) < Miss(best, wanted)) best = rung;
  }
  return best;
}

int RateControl::ChooseRung(FrameType type) const {
  const double wanted = WantedBits();
  const int best = BestRung(wanted);
  // Steering may start in the middle of a GOP, where there is no rung to move from.
  if (!intra_.known() && !predicted_.known() && type == FrameType::kPredicted) return best;
  const double excess = UrgentDebt();
  const double gain = Miss(rung_, wanted) / Miss(best, wanted) - 1;
  const bool at_end = best == 0 || best == ladder_.top_rung;
  if (gain < kTolerance && !(at_end && excess != 0)) return rung_;

  // In a P-frame, a rise costs a burst of bits and a fall brings a lull, both of which upset the
  // model. So there the quality moves in strides.
  const bool intra = type == FrameType::kIntra;
  const bool rising = best > rung_;
  if (seconds_steered_ < kStartSeconds || (rising ? excess < 0 : excess > 0) ||
      (intra && gain > kLargeMiss)) {
    if (intra) return best;
    if (rising && seconds_on_rung_ < kRiseSeconds) return rung_;
    const int stride = ladder_.stride(rung_);
    return std::clamp(best, rung_ - stride, rung_ + stride);
  }

  // Steady content must not flicker. So when nothing is urgent the quality moves seldom, by one
  // rung, and at an I-frame if one is near.
  const bool awaits_intra = !intra && gop_size_ * seconds_ <= 2 * kDwellSeconds;
  if (awaits_intra || seconds_on_rung_ < kDwellSeconds) return rung_;
  return std::clamp(best, rung_ - 1, rung_ + 1);
}

Settings RateControl::Steer(const Ladder& ladder, const Frame& frame, Settings settings) {
  const double seconds = std::chrono::duration<double>(frame.duration).count();
  const double samples = static_cast<double>(frame.size.width) * frame.size.height;
  if (settings.mode != mode_ || samples != samples_) *this = {};
  const double target = 1000.0 * settings.bitrate;
  if (target != target_) {
    debt_ = advance_;
    seconds_steered_ = 0;
    seconds_pinned_ = 0;
  }
  ladder_ = ladder;
  mode_ = settings.mode;
  samples_ = samples;
  seconds_ = seconds;
  target_ = target;
  gop_size_ = ladder.stride != nullptr ? settings.gop_size : 1;

  const int rung = ChooseRung(frame.type);
  seconds_steered_ += seconds;
  seconds_on_rung_ = (rung == rung_ ? seconds_on_rung_ : 0) + seconds;
  rung_ = rung;
  ladder.apply(rung_, settings);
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
  const double limit = target_ * std::max(kMaxDebt, seconds_);
  debt_ = std::clamp(debt_ + spent - target_ * seconds_, advance_ - limit, advance_ + limit);

  const double share = PredictMeanBits(rung_) / (target_ * seconds_);
  const bool pinned = (rung_ == 0 && share > 1 + kTolerance) ||
                      (rung_ == ladder_.top_rung && share < 1 - kTolerance);
  seconds_pinned_ = pinned ? seconds_pinned_ + seconds_ : 0;
  return seconds_pinned_ >= kPinnedSeconds ? RateStatus::kOutOfReach : RateStatus::kSteering;
}

}  // namespace dctsim
