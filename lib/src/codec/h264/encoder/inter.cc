#include "codec/h264/encoder/inter.h"

#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/h264/encoder/inter.cc"
#include <hwy/foreach_target.h>

#include "codec/h264/encoder/residual-inl.h"
#include "codec/h264/standard/interpolate-inl.h"
#include "codec/h264/standard/weighting-inl.h"
#include "motion/whole_search-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::h264::HWY_NAMESPACE {
namespace {

// Sums of absolute differences, in half steps: over a macroblock's luma...
constexpr int kSmallEnoughToSkip = 18;
constexpr int kTooSmallForIntra = 24;
// ...and over an 8x8 area.
constexpr int kSureToBeCoded = 36;

// What an intra macroblock's longer type and its chroma mode take.
constexpr int kIntraBits = 8;
// The skip vector spares the search between samples if it is within so many bits of the best whole
// one, and that search promises to gain less than so many.
constexpr int kSkipLeewayBits = 2;
constexpr int kLeastFractionBits = 4;

// In 64ths, what an error counts for at each quarter-sample position. The half-sample filter
// overshoots, so ripples grow along edges that pass through it picture after picture. The diagonal
// quarter positions are means, which damp them as B-pictures would.
constexpr std::array<std::uint8_t, 16> kSmoothing = {64, 64, 72, 64, 64, 61, 64, 61,
                                                     72, 64, 72, 64, 64, 61, 64, 61};

struct Match {
  MotionVector vector;
  int cost = 0;
};

// Where its search ends on the skip vector, x264 asks whether 4x4 blocks would get a level with no
// trellis. If not, it tries nothing else, however large the error. So a ruined picture is left
// alone until one of its P-pictures can repaint it. The eager have asked that already.
HWY_NOINLINE bool LeavesNoPlainLevel(Site& site, const LumaErrors& errors) {
  if (site.care < Care::kCareful) return false;
  const Care care = std::exchange(site.care, Care::kEager);
  const BlockSet coded = QuantizeInterLuma<4>(site, errors);
  site.care = care;
  return coded == 0;
}

class InterChoice {
 public:
  HWY_INLINE InterChoice(const InterPicture& picture, Site& site)
      : picture_(picture),
        site_(site),
        quantizer_(site.InterQuantizer(site.qp)),
        bit_weight_(site.starved() ? picture.starved_bit_weight : quantizer_.bit_weight),
        predicted_(site.neighbours.PredictVector()),
        skip_(site.neighbours.SkipVector(predicted_)) {}

  HWY_INLINE void Code(const EarlierVectors& earlier, Rest& rest, Macroblock& macroblock) {
    // A starved macroblock is mended from its neighbours, so its answer changes when they do.
    const bool may_rest = skip_ == MotionVector{} && picture_.weight == Weight{} &&
                          site_.care < Care::kThorough && !site_.starved();
    if (may_rest && rest.LastsAt(site_.qp)) {
      PredictUnmoved(picture_.reference, site_.index, *site_.output);
      if (rest.Bears(ErrorsAtRest())) return;
    }
    rest = {};
    Choose(earlier, macroblock);
    if (may_rest && macroblock.type == MacroblockType::kSkip) rest = {site_.qp, ErrorsAtRest()};
  }

 private:
  HWY_INLINE Rest::Errors ErrorsAtRest() const {
    const auto [upper, lower] = LumaErrorsOf(site_).rows;
    const auto [u, v] = Differences<8>(&site_.source[kChromaStart], &(*site_.output)[kChromaStart]);
    return {upper.left, upper.right, lower.left, lower.right, u, v};
  }

  HWY_INLINE void Choose(const EarlierVectors& earlier, Macroblock& macroblock) {
    PredictLuma(picture_.reference[0], site_.index, skip_, *site_.output);
    WeighLuma();
    LumaErrors errors = LumaErrorsOf(site_);
    if (CanSkip(errors)) {
      macroblock.vector = skip_;
      return;
    }

    Match best = {skip_, Weighed(skip_, errors.total()) + CostOfBits(skip_)};
    WholeSearch search(site_.source.data(), picture_.reference[0], site_.index, predicted_,
                       bit_weight_);
    // Made here, it is ready by the time that a branch needs it.
    const int deviation = Opaque(search.deviation());
    Search(search, earlier, best);
    if (best.vector != skip_) {
      errors = LumaErrorsOf(site_);
    } else if (HWY_UNLIKELY(site_.starved()) && LeavesNoPlainLevel(site_, errors) &&
               CanSkipChroma()) {
      macroblock.vector = skip_;
      return;
    }
    if (CodeIntraIfBetter(errors, deviation, CostOfBits(best.vector), macroblock)) return;

    macroblock.vector = best.vector;
    CodeLuma(errors, macroblock);
    PredictWeightedChroma(best.vector);
    CodeChroma(site_, macroblock);
    if (best.vector != skip_ || macroblock.sends_qp()) macroblock.type = MacroblockType::kInter;
  }

  HWY_INLINE bool CodeIntraIfBetter(const LumaErrors& errors, int deviation, int vector_cost,
                                    Macroblock& macroblock) const {
    // Past kMaxQp a prediction's brightness is often far off. Absolute differences are then blind
    // to its texture, and would never have the lines that old blocks' edges left painted over.
    if (site_.starved() && site_.care != Care::kBare) {
      const int limit = TransformedLumaError(site_.source, *site_.output, kAnyCost) + vector_cost;
      return picture_.code_whole_intra(site_, limit, macroblock);
    }
    const int limit = errors.total() + vector_cost - kIntraBits * bit_weight_;
    // No intra mode comes far below the error of the macroblock's own mean.
    return AllOf(errors.total() > quantizer_.Tolerated(kTooSmallForIntra),
                 2 * deviation < 5 * limit) &&
           picture_.code_intra(site_, limit, macroblock);
  }

  HWY_INLINE int CostOfComponent(int difference) const {
    return bit_weight_ * ComponentBits(difference);
  }

  HWY_INLINE int CostOfBits(MotionVector vector) const {
    return CostOfComponent(vector.x - predicted_.x) + CostOfComponent(vector.y - predicted_.y);
  }

  HWY_INLINE int Weighed(MotionVector vector, int error) const {
    return picture_.smooth ? error * kSmoothing[4 * (vector.y & 3) + (vector.x & 3)] >> 6 : error;
  }

  HWY_INLINE void WeighLuma() const {
    if (picture_.weight != Weight{}) {
      Weigh<16>(picture_.weight, site_.output->data(), site_.output->data());
    }
  }

  HWY_INLINE void PredictWeightedChroma(MotionVector vector) const {
    PredictChroma(picture_.reference, site_.index, vector, *site_.output);
    std::uint8_t* const chroma = &(*site_.output)[kChromaStart];
    if (picture_.weight.scale != Weight::kUnit) {
      Weigh<8>(picture_.weight.ForChroma(), chroma, chroma);
    }
  }

  // Whether the skip vector leaves nothing worth coding. If so, no other is looked for.
  HWY_INLINE bool CanSkip(const LumaErrors& errors) const {
    if (site_.care >= Care::kThorough) return false;
    const int most =
        site_.care == Care::kCareful ? quantizer_.Tolerated(kSmallEnoughToSkip) : kAnyCost;
    // Skips spread from one another. Alone among vectors, one would stop a pan in its tracks.
    if (errors.total() > (most & -Opaque(int{site_.neighbours.AnySkipped()}))) return false;
    if (errors.worst() >= quantizer_.HalfSteps(kNegligible) &&
        (errors.worst() >= quantizer_.HalfSteps(kSureToBeCoded) ||
         QuantizeInterLuma<4>(site_, errors) != 0)) {
      return false;
    }
    return CanSkipChroma();
  }

  HWY_INLINE bool CanSkipChroma() const {
    PredictWeightedChroma(skip_);
    Macroblock trial;
    return !CodeChroma(site_, trial);
  }

  // Keeps the output the prediction of the best match.
  HWY_INLINE void Search(WholeSearch& search, const EarlierVectors& earlier, Match& best) const {
    const Neighbours& neighbours = site_.neighbours;
    search.Guess(Neighbours::VectorOf(neighbours.left), Neighbours::VectorOf(neighbours.above),
                 Neighbours::VectorOf(neighbours.above_right), picture_.common_vector, earlier[0],
                 earlier[1]);
    const Point side = search.Walk();
    if (site_.care == Care::kBare) {
      if (search.cost() < best.cost && search.vector() != best.vector) {
        best = {search.vector(), search.cost()};
        PredictLuma(picture_.reference[0], site_.index, best.vector, *site_.output);
      }
      return;
    }

    if (AllOf(best.cost <= search.cost() + kSkipLeewayBits * bit_weight_,
              search.GainsLessOver(skip_, kLeastFractionBits * bit_weight_))) {
      return;
    }

    // It is cheaper to take the weight out of the source than to give it to every candidate.
    Samples unweighted;
    const Samples* wanted = &site_.source;
    if (picture_.weight != Weight{}) {
      Weigh<16>(InverseOf(picture_.weight), site_.source.data(), unweighted.data());
      wanted = &unweighted;
    }
    Quadrant quadrant(picture_.reference[0], search.corner(), side);
    quadrant.FillAll();
    const auto vector_at = [&](int i) {
      return MotionVector{search.vector().x + side.x * (i % 3),
                          search.vector().y + side.y * (i / 3)};
    };
    std::array<int, 3> across;
    std::array<int, 3> down;
    Repeat<3, true>([&](int i) DCTSIM_LAMBDA {
      across[i] = CostOfComponent(vector_at(i).x - predicted_.x);
      down[i] = CostOfComponent(vector_at(3 * i).y - predicted_.y);
    });
    const std::array<int, 9> errors = quadrant.Errors(*wanted);
    int least = kAnyCost;  // With the offset in its low bits.
    Repeat<9, true>([&](int i) DCTSIM_LAMBDA {
      // kSmoothing is the same on either side of a whole sample.
      const int cost = Weighed({i % 3, i / 3}, errors[i]) + across[i % 3] + down[i / 3];
      least = std::min(least, cost << 4 | i);
    });
    if (least >> 4 >= best.cost) return;
    const int i = least & 15;
    best = {vector_at(i), least >> 4};
    quadrant.Predict({i % 3, i / 3}, *site_.output);
    WeighLuma();
  }

  HWY_INLINE bool MayGainBySmallBlocks(const LumaErrors& errors) const {
    return site_.care != Care::kCareful || errors.worst() >= quantizer_.HalfSteps(kSureToBeCoded);
  }

  HWY_INLINE void CodeLuma(const LumaErrors& errors, Macroblock& macroblock) const {
    // At the finest step the transform's rounding is all the error, and a 4x4 block's is less.
    const bool only_small = site_.care == Care::kBare || site_.care == Care::kMeticulous ||
                            AllOf(site_.qp == 0, site_.care == Care::kThorough);
    if (!only_small) {
      macroblock.coded = QuantizeInterLuma<8>(site_, errors);
      if (macroblock.coded == 0) return;
    }
    if (only_small || (MayGainBySmallBlocks(errors) && SpreadOf<4>(site_) < SpreadOf<8>(site_))) {
      macroblock.coded = QuantizeInterLuma<4>(site_, errors);
      return ReconstructInterLuma<4>(site_, macroblock.coded);
    }
    macroblock.transform_8x8 = true;
    ReconstructInterLuma<8>(site_, macroblock.coded);
  }

  const InterPicture& picture_;
  Site& site_;
  const Quantizer& quantizer_;
  int bit_weight_;
  MotionVector predicted_;
  MotionVector skip_;
};

void CodeInter(const InterPicture& picture, Site& site, const EarlierVectors& earlier, Rest& rest,
               Macroblock& macroblock) {
  InterChoice(picture, site).Code(earlier, rest, macroblock);
}

}  // namespace
}  // namespace dctsim::h264::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dctsim::h264 {

HWY_EXPORT(CodeInter);

InterCoder ChooseInterCoder(Target target) { return target.Select(HWY_DISPATCH_TABLE(CodeInter)); }

}  // namespace dctsim::h264
#endif
