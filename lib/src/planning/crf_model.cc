#include "planning/crf_model.h"

#include <span>

#include "planning/octaves.h"

namespace dctsim {
namespace {

// The QP rises by this for each doubling of the frame rate, and of the complexity where there is no
// lookahead. A CRF holds as it is at this interval.
constexpr double kQpPerDoubling = 2.4;
constexpr double kUsualInterval = 0.04;
// What an encoder with a lookahead adds to the CRF, to make up for what it then takes off.
constexpr double kLookaheadOffset = 5.4;
// Without one, the cost of a macroblock at which the QP is the CRF: with B-pictures, and without.
constexpr double kUsualCostWithBPictures = 120;
constexpr double kUsualCost = 80;
// The encoder's costs against the survey's. Across B-pictures, it predicts from further away.
constexpr double kIntraCostScale = Fitted(0.85, 0.2);
constexpr double kPlainCostScale = Fitted(1.08, 0.1);
constexpr double kInterCostScale = Fitted(0.59, 0.2);
constexpr double kInterCostScaleWithBPictures = Fitted(1.58, 0.3);
// Under adaptive quantization, it divides each by the block's step, which is the usual one at this
// cost.
constexpr double kNeutralCost = Fitted(256.61, 100);

// Choice::spread, for each doubling of the pictures that can inherit. It was set by the still and
// the moving areas of the clips that were fitted to, which scripts/fit does not see.
constexpr double kSpread = 0.11;

// Right after an I-picture, the encoder's rate takes this Survey::Novelty alone for a new scene, so
// there noise that drowns the picture passes for one. With noise added to the clips that were
// fitted to, x265 cuts there half of the time at this figure.
constexpr double kNewSceneNovelty = 0.975;

// For each macroblock, the bits at which RateHabits::size_power changes nothing.
constexpr double kUsualBits = 20;
// RateHabits::starved_size comes in over so many QPs.
constexpr double kStarvingQps = 10;
// RateHabits::detail_size counts so many doublings at most.
constexpr double kMostDetail = 1;
// From this Survey::Novelty on, nothing counts as lasting. So noise does not pass for detail.
constexpr double kFleetingNovelty = 0.4;

// RateHabits::fine_size comes in below this QP, over so many more.
constexpr double kFineQp = 24;
constexpr double kRefiningQps = 6;
// There, a sparse block too has this share of Habits::dense_gain.
constexpr double kSparseShare = Fitted(0.3, 0.2);
// In steps, the mean residue at which a block counts as half dense.
constexpr double kDenseResidue = Fitted(0.45, 0.2);

double MeanCost(const Habits& habits, FrameType type, const Survey& survey) {
  if (survey.plain_cost) return kPlainCostScale * *survey.plain_cost;
  const double scale = habits.b_pictures ? kInterCostScaleWithBPictures : kInterCostScale;
  double sum = 0;
  for (const ProbeCosts& costs : std::span(survey.costs).first(survey.count)) {
    const double share =
        type == FrameType::kIntra
            ? kIntraCostScale
            : std::min(scale * costs.inter_before / costs.intra_before, kIntraCostScale);
    sum += share * costs.intra * (habits.adaptive ? Power(kNeutralCost / costs.intra, 1.0 / 3) : 1);
  }
  return sum / survey.count;
}

// From 0 to 1, how far a P-picture's blocks are full of levels.
double Density(const Survey& survey, double qp) {
  const double residue =
      kDenseResidue * kMacroblockSize * kMacroblockSize * FromOctaves((qp - 4) / 6);
  double sum = 0;
  for (const ProbeCosts& costs : std::span(survey.costs).first(survey.count)) {
    const double ratio = costs.residue / residue * Power(kNeutralCost / costs.intra, 1.0 / 3);
    const double odds = ratio * ratio * ratio * ratio;
    sum += odds / (odds + 1);
  }
  return sum / survey.count;
}

// In octaves from the usual.
double DetailOf(const Survey& survey) {
  double sum = 0;
  for (const ProbeCosts& costs : std::span(survey.costs).first(survey.count)) {
    sum += Octaves(costs.intra / kNeutralCost);
  }
  return std::min(sum / survey.count, kMostDetail);
}

}  // namespace

double SpanOf(const RateHabits& habits, const Survey& survey) {
  if (survey.Novelty() > habits.spanless_novelty) return 1;
  const double motion = survey.Mean(&ProbeCosts::shift) / survey.Mean(&ProbeCosts::intra);
  return std::max(habits.span - habits.span_lost_to_motion * motion, 1.0);
}

void CrfModel::Adopt(const Request& request) {
  if (request.type == FrameType::kIntra && request.occasion == Occasion::kAfresh &&
      request.rate == 0) {
    *this = {};
  }
  if (request.macroblocks != request_.macroblocks ||
      request.habits.lookahead != request_.habits.lookahead ||
      (request.rate > 0) != (request_.rate > 0)) {
    rate_ = {};
    recent_qp_.Clear();
  }
  request_ = request;
  // There are no B-pictures to decide ahead for.
  if (request.gop_size == 1) request_.habits.rate.span = 1;
}

CrfModel::Choice CrfModel::Plan(const Request& request, const Survey& survey) {
  Adopt(request);
  const Habits& habits = request.habits;
  const bool intra = request.type == FrameType::kIntra;
  const bool cut = IsCut(survey);
  nominal_ =
      NominalQp(survey, cut || (inheritance_.age() == 0 && survey.Novelty() > kNewSceneNovelty));

  // A rate that is held has no bits to spare for a cut in the middle of a GOP.
  const bool fresh = intra || (cut && !request.steered);
  cuts_.Follow(survey, inheritance_.age());
  if (intra && position_ > 0 && request.occasion == Occasion::kDue) {
    inheritance_.Refresh();
  } else if (fresh) {
    inheritance_.Restart();
  } else {
    inheritance_.Follow(survey);
  }
  position_ = intra ? 0 : position_ + 1;

  // A rate control outside would take a GOP's cheap last pictures for easy content, and swing.
  const int left = std::max(request.gop_size - (request.steered ? 0 : position_), 1);
  const auto [gain, future, catches_up] =
      habits.lookahead > 0
          ? inheritance_.Choose(nominal_, std::min(habits.lookahead, left), request.steered)
          : Inheritance::Gain{};
  // Past the standard's last QP, all that would move a block from the picture's own fades away.
  const double reach = std::clamp((kLastQp - nominal_) / (kLastQp - kMaxQp), 0.0, 1.0);
  double qp = nominal_ + reach * (fresh ? habits.intra_offset - habits.first_share * gain
                                        : habits.predicted_offset - gain);
  const double lasting = fresh ? 0 : std::max(1 - survey.Novelty() / kFleetingNovelty, 0.0);
  if (fresh) first_qp_ = nominal_;
  first_left_ = fresh ? 1 : first_left_ * lasting;
  const bool by_rate = !fresh && request.rate > 0;
  if (by_rate && habits.rate.favours_lasting) qp -= GainByLasting(lasting, catches_up, reach);
  detail_ = by_rate && habits.rate.detail_size != 0 ? lasting * DetailOf(survey) : 0;
  const double density = fresh ? 0 : Density(survey, qp);
  fineness_ = fresh ? 0 : (1 - density) * std::clamp((kFineQp - qp) / kRefiningQps, 0.0, 1.0);
  qp -= std::min(habits.dense_gain * (density + kSparseShare * fineness_), std::max(qp, 0.0));
  return {.qp = by_rate ? std::max(qp, habits.rate.finest_qp) : qp,
          .reach = reach,
          .spread = reach * kSpread * Octaves(future),
          .catches_up = catches_up,
          .age = inheritance_.age(),
          .starts_scene = inheritance_.scene_age() == 0};
}

double CrfModel::GainByLasting(double lasting, bool catches_up, double reach) {
  // A picture that catches up stands for a finer I-picture, and its bits count at that one's QP.
  const double back = catches_up ? reach * first_left_ * std::max(nominal_ - first_qp_, 0.0) : 0;
  nominal_ -= back;
  // A B-picture takes from the P-picture after it, which lies two pictures off in the mean.
  return back + reach * lasting * lasting * std::max(nominal_ - rate_.next_qp(), 0.0);
}

double CrfModel::Demand(const Survey& survey) {
  const Habits& habits = request_.habits;
  const double haste = kUsualInterval / std::clamp(request_.interval, 0.01, 1.0);
  if (habits.lookahead > 0) return kQpPerDoubling * Octaves(haste);
  const Rect interior = InteriorOf(request_.macroblocks);
  const int counted = interior.width * interior.height;
  complexity_.Add(MeanCost(habits, request_.type, survey) * haste * counted);
  return kQpPerDoubling * Octaves(complexity_.value());
}

double CrfModel::NominalQp(const Survey& survey, bool new_scene) {
  const Habits& habits = request_.habits;
  const double demand = Demand(survey);
  const double usual_cost = habits.b_pictures ? kUsualCostWithBPictures : kUsualCost;
  const double above_crf =
      demand + (habits.lookahead > 0 ? kLookaheadOffset
                                     : -kQpPerDoubling * Octaves(usual_cost * macroblocks()));
  double qp = request_.crf + above_crf;
  if (request_.rate > 0) {
    const double span =
        request_.type == FrameType::kIntra ? habits.rate.span : SpanOf(habits.rate, survey);
    qp = rate_.Choose(habits,
                      {macroblocks(), request_.seconds, request_.rate, demand, new_scene, span});
  }
  crf_ = qp - above_crf;

  // Kept against the CRF, so that an I-picture follows a change of it.
  const double level = request_.rate > 0 ? 0 : request_.crf;
  const bool intra = request_.type == FrameType::kIntra;
  if (intra && position_ > 0 && request_.gop_size > habits.longest_gop_without_p &&
      !recent_qp_.empty()) {
    qp = level + recent_qp_.value() - kIntraQpGain;
    if (request_.rate > 0 && new_scene) qp = std::max(qp, habits.rate.new_scene_qp.value_or(qp));
  } else if (intra && request_.rate == 0 && habits.lookahead == 0) {
    qp = level - kIntraQpGain;
  }
  recent_qp_.Add(qp - level + (intra ? kIntraQpGain : 0));
  return qp;
}

void CrfModel::Update(std::uint64_t bits) {
  const RateHabits& habits = request_.habits.rate;
  const double usual = kUsualBits * macroblocks();
  const double ours = static_cast<double>(bits) + 1;
  const double noisiness = 1 - FromOctaves(-habits.noise_onset * ours / 1000 / macroblocks());
  const double noise_size = habits.noise_size + habits.detail_size * detail_;
  const double size =
      habits.predicted_size + (noise_size - habits.predicted_size) * noisiness +
      habits.fine_size * fineness_ +
      habits.starved_size * std::clamp((nominal_ - kMaxQp) / kStarvingQps, 0.0, 1.0);
  const double theirs = request_.type == FrameType::kIntra
                            ? std::max(ours - habits.intra_floor * macroblocks(), 0.0) *
                                  FromOctaves(habits.intra_size)
                            : usual * Power(ours / usual, habits.size_power) * FromOctaves(size);
  rate_.Update(nominal_, theirs + habits.header_bits + habits.skip_bits * macroblocks(),
               request_.type == FrameType::kIntra ? habits.deferred_share : 0, request_.gop_size);
}

}  // namespace dctsim
