#include "planning/cut_detector.h"

#include <algorithm>
#include <cstdlib>
#include <span>

namespace dctsim {
namespace {

// These were set to match x264's I-pictures, on the clips that were fitted to and on splices of
// them. A cut leaves this share of the picture before unexplained.
constexpr double kNovelty = 0.8;
// The encoder is loath to cut soon after an I-picture: it takes this much more at first, and none
// more after so many pictures.
constexpr double kEarlyNovelty = 0.1;
constexpr double kEarlyPictures = 25;
// It moves the means this far at least, in 16ths.
constexpr double kLeastShift = 6 * 16;
// Beyond half of their shift of late, it moves them by this share of ChanceShift. It takes the
// larger share where the scene has shown no motion to go by.
constexpr double kShareOfChance = 0.6;
constexpr double kFirstShareOfChance = 0.8;
// This share, with the most novelty that a cut needs, is enough for turmoil.
constexpr double kTurmoilShareOfChance = 0.4;
// Blocks that move less, such as black bars, are no part of either scene.
constexpr int kStillShift = 8;

// The mean ProbeCosts::shift, if each block that moved had become any of those. One must have.
double ChanceShift(const Survey& survey) {
  std::array<MeanPair, kMaxProbes> pairs;
  int count = 0;
  for (int i = 0; i < survey.count; ++i) {
    if (survey.costs[i].shift >= kStillShift) pairs[count++] = survey.means[i];
  }
  const std::span moved = std::span(pairs).first(count);
  int sum = 0;
  for (const MeanPair& now : moved) {
    for (const MeanPair& before : moved) sum += std::abs(now.source - before.reference);
  }
  return static_cast<double>(sum) / count / survey.count;
}

// Whether a picture parts with the one before, by more than `usual_shift`.
bool Parts(const Survey& survey, double novelty, double share_of_chance, double usual_shift) {
  const double shift = survey.Mean(&ProbeCosts::shift);
  return shift > kLeastShift && survey.Novelty() > novelty &&
         shift - usual_shift > share_of_chance * ChanceShift(survey);
}

}  // namespace

bool CutDetector::IsCut(const Survey& survey, int age) const {
  const double earliness = std::max(1 - age / kEarlyPictures, 0.0);
  return !turmoil_ && Parts(survey, kNovelty + kEarlyNovelty * earliness,
                            age == 0 ? kFirstShareOfChance : kShareOfChance, shift_ / 2);
}

void CutDetector::Follow(const Survey& survey, int age) {
  const double shift = survey.Mean(&ProbeCosts::shift);
  shift_ = std::max(shift, age == 0 ? 0 : (shift_ + shift) / 2);
  turmoil_ = Parts(survey, kNovelty + kEarlyNovelty, kTurmoilShareOfChance, 0);
}

}  // namespace dctsim
