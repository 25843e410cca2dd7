#include "planning/inheritance.h"

#include <algorithm>
#include <span>

#include "planning/habits.h"
#include "planning/octaves.h"

namespace dctsim {
namespace {

// A block's worth is the count of pictures that its detail will be seen in. x264 takes 2 QPs off
// for each doubling of it.
constexpr double kGainPerDoubling = Fitted(1.96, 0.2);
// A scene's first picture has no past to go by. This lies between the worth of a hand-held one and
// that of a still one in a short clip.
constexpr double kFirstWorth = Fitted(7.40, 3);
// A scene is expected to last this much longer, and so much more for each picture that it has.
constexpr double kLeastFuture = Fitted(0.50, 3);
constexpr double kFuturePerAge = Fitted(0.78, 0.4);
// In hindsight, the same for the whole scene. A step that is a little finer than the last mends
// nothing, so a picture catches up only when that is worth so many QPs, and takes this many more.
constexpr double kLeastLife = Fitted(10.0, 4);
constexpr double kLifePerAge = Fitted(2.0, 0.6);
constexpr double kWorthCatchingUp = Fitted(0.7, 0.4);
constexpr double kCatchingUpGain = Fitted(1.0, 0.8);
// A picture most of which changes this many times as much as of late, and by so many steps,
// replaces what was settled, and is likely to last as that did. The key frames of a source that was
// itself compressed do so. It takes a long lookahead to make much of that.
constexpr double kJolt = Fitted(2.0, 0.6);
constexpr double kJoltSteps = Fitted(48.0, 20);
constexpr int kHorizonForJolts = 30;
// The pictures over which motion wears a finely coded one away.
constexpr double kTurnover = 8;
// What a picture loses of the one before, against the survey's rough figure.
constexpr double kLossScale = Fitted(1.06, 0.25);
// How much of the costs so far is kept for each picture.
constexpr double kRetention = Fitted(0.7, 0.1);
// A block's squared error goes with these powers of its intra cost, and of its worth.
constexpr double kCostPower = Fitted(0.76, 0.3);
constexpr double kWorthPower = Fitted(-0.42, 0.15);
// B-pictures get no gain, and inherit only what does not change by much against their step. At most
// this share of the error is theirs, and half of that at this change.
constexpr double kRecodedShare = Fitted(0.87, 0.15);
constexpr double kRecodingChange = Fitted(9.83, 5);

}  // namespace

// Each power is a long chain. With one to a loop, the CPU follows several probes' at once.
class Inheritance::Outlook {
 public:
  Outlook(std::span<const Costs> costs, double qp) : count_(costs.size()) {
    const double step = FromOctaves(qp / 6);
    for (std::size_t i = 0; i < count_; ++i) {
      loss_[i] = std::min(kLossScale * costs[i].inter / costs[i].intra, 0.99);
      kept_octaves_[i] = Octaves(1 - loss_[i]);
    }
    Each octaves;
    for (std::size_t i = 0; i < count_; ++i) octaves[i] = Octaves(costs[i].intra);
    for (std::size_t i = 0; i < count_; ++i) share_[i] = FromOctaves(kCostPower * octaves[i]);
    for (std::size_t i = 0; i < count_; ++i) {
      // Adaptive quantization makes the step go with the cube root of the cost.
      const double change = costs[i].residue / (step * FromOctaves(1.0 / 3 * octaves[i]));
      recoded_[i] = kRecodedShare * change / (change + kRecodingChange);
    }
  }

  // The one gain that leaves the same error, over that many pictures, as one for each block would.
  double GainOver(double future) const {
    Each worth;
    for (std::size_t i = 0; i < count_; ++i) {
      worth[i] = (1 - FromOctaves(future * kept_octaves_[i])) / loss_[i];
    }
    Each octaves;
    for (std::size_t i = 0; i < count_; ++i) octaves[i] = Octaves(worth[i]);
    double error = 0;
    double plain_error = 0;
    for (std::size_t i = 0; i < count_; ++i) {
      plain_error += share_[i];
      error +=
          share_[i] * (recoded_[i] + (1 - recoded_[i]) * FromOctaves(kWorthPower * octaves[i]));
    }
    return kGainPerDoubling * Octaves(error / plain_error) / kWorthPower;
  }

 private:
  using Each = std::array<double, kMaxProbes>;

  std::size_t count_;
  Each loss_;          // For each picture.
  Each kept_octaves_;  // Of the rest.
  Each share_;         // Of the error.
  Each recoded_;       // The part of that which is the B-pictures'.
};

void Inheritance::Follow(const Survey& survey) {
  ++age_;
  ++scene_age_;
  count_ = survey.count;
  int jolted = 0;
  for (int i = 0; i < count_; ++i) {
    jolted += survey.costs[i].residue > kJolt * costs_[i].residue ? 1 : 0;
  }
  jolt_ = scene_age_ > 2 && 2 * jolted > count_ ? survey.Mean(&ProbeCosts::residue) : 0;
  const double share = std::max(1 - kRetention, 1.0 / scene_age_);
  const auto follow = [share](double& mean, int value) { mean += share * (value - mean); };
  for (int i = 0; i < count_; ++i) {
    follow(costs_[i].intra, survey.costs[i].intra_before);
    follow(costs_[i].inter, survey.costs[i].inter_before);
    follow(costs_[i].residue, survey.costs[i].residue);
  }
}

Inheritance::Gain Inheritance::Choose(double qp, int horizon, bool steady) {
  const auto within = [&](double future) { return std::min<double>(future, horizon); };
  if (scene_age_ == 0) return {settled_ = kGainPerDoubling * Octaves(within(kFirstWorth))};
  const Outlook outlook({costs_.begin(), costs_.begin() + count_}, qp);
  const auto over = [&](double future) { return Gain{outlook.GainOver(future), future}; };
  if (steady) return over(within(kFirstWorth));
  const double life = within(kLeastLife + kLifePerAge * scene_age_);
  const bool refreshed = age_ == 0;
  if (!refreshed && horizon >= kHorizonForJolts &&
      jolt_ > kJoltSteps * FromOctaves((qp - settled_) / 6)) {
    return {settled_ + kCatchingUpGain, life, true};
  }
  const double deserved = outlook.GainOver(life);
  if (refreshed || deserved > settled_ + kWorthCatchingUp) {
    return {(settled_ = deserved) + kCatchingUpGain, life, !refreshed};
  }
  settled_ -= std::max(settled_ - deserved, 0.0) / kTurnover;
  return over(within(kLeastFuture + kFuturePerAge * scene_age_));
}

}  // namespace dctsim
