#include "codec/h264/encoder/intra.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/h264/encoder/intra.cc"
#include <hwy/foreach_target.h>

#include "codec/h264/encoder/coarse_intra-inl.h"
#include "codec/h264/encoder/intra_blocks-inl.h"
#include "codec/h264/encoder/residual-inl.h"
#include "codec/h264/standard/area_prediction-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::h264::HWY_NAMESPACE {
namespace {

// Finds the best mode for the 16x16 luma or for the chroma.
template <int N>
class AreaChoice {
  static constexpr int kStart = N == 16 ? 0 : kChromaStart;

 public:
  HWY_INLINE AreaChoice(const Site& site, int bit_weight)
      : predictor_(site.neighbours, *site.left) {
    Repeat<kAreaModes, true>([&](int i) DCTSIM_LAMBDA {
      const auto mode = static_cast<AreaMode>(i);
      if (!predictor_.Offers(mode)) return;
      auto sums = hn::Zero(hn::Repartition<std::uint64_t, decltype(kRowBytes)>());
      predictor_.Predict(mode, [&](int offset, RowBytes samples) DCTSIM_LAMBDA {
        sums += SumsOfDifferences(samples, hn::Load(kRowBytes, &site.source[kStart + offset]));
        if (mode == AreaMode::kPlane) hn::Store(samples, kRowBytes, &plane_[offset]);
      });
      const int bits = 2 * SizeOf(1 + (N == 16 ? i : ChromaModeNumber(mode))) - 1;
      best_ = std::min(best_, (HalvesOf(sums).total() + bits * bit_weight) * kAreaModes + i);
    });
  }

  int cost() const { return best_ / kAreaModes; }

  // Puts its prediction into the output.
  HWY_INLINE AreaMode Adopt(const Site& site) const {
    const auto mode = static_cast<AreaMode>(best_ % kAreaModes);
    std::uint8_t* const to = &(*site.output)[kStart];
    if (mode == AreaMode::kPlane) {
      PackRows<N>(plane_.data(), kStride, to);
    } else {
      predictor_.Predict(mode, [to](int offset, RowBytes samples)
                                   DCTSIM_LAMBDA { hn::Store(samples, kRowBytes, to + offset); });
    }
    return mode;
  }

 private:
  AreaPredictor<N> predictor_;
  alignas(32) std::array<std::uint8_t, N * kStride> plane_;  // The others are quick to make again.
  int best_ = kAreaModes * kAnyCost;
};

// In bits: a cost that blocks of 8x8, and of 4x4, can next to never beat by more than their own
// bits.
constexpr int kTooCheapFor8x8 = 48;
constexpr int kTooCheapFor4x4 = 160;

HWY_NOINLINE void CodeWhole(const AreaChoice<16>& whole, Site& site, Macroblock& macroblock) {
  macroblock.type = MacroblockType::kIntra16x16;
  macroblock.luma_mode = whole.Adopt(site);
  CodeIntra16x16(site, whole.cost(), macroblock);
}

// Where roundings are all the error, it is luck which prediction leaves less. So both are coded.
void CodeLuckier(const AreaChoice<16>& whole, IntraBlocks<4>& small, Site& site,
                 Macroblock& macroblock) {
  Macroblock split = macroblock;
  small.Adopt(site, split);
  const int error = LumaErrorsOf(site).total();
  CodeWhole(whole, site, macroblock);
  if (LumaErrorsOf(site).total() >= error) small.Adopt(site, macroblock = split);
}

// Each smaller size is tried only if the last has shown promise.
HWY_NOINLINE bool CodeIntraLuma(const AreaChoice<16>& whole, Site& site, int limit,
                                Macroblock& macroblock) {
  const Quantizer& quantizer = site.IntraQuantizer();
  const int best = std::min(whole.cost(), limit);
  if (IntraBlocks<4> small; site.care == Care::kMeticulous && small.Try(site, limit) < limit) {
    if (site.qp == 0) {
      CodeLuckier(whole, small, site, macroblock);
    } else {
      small.Adopt(site, macroblock);
    }
    return true;
  }
  // Past kMaxQp, an 8x8 block's DC still gets a level where the cut leaves a 4x4 block's none.
  const int least_for_8x8 =
      kTooCheapFor8x8 * QuantizerFor(std::min(site.qp, kMaxQp), Rounding::kIntra).bit_weight;
  if (site.care != Care::kBare && AllOf(best > least_for_8x8, whole.cost() < 2 * limit)) {
    IntraBlocks<8> large;
    if (const int cost = large.Try(site, best); cost < best) {
      if (cost > kTooCheapFor4x4 * quantizer.bit_weight) {
        if (IntraBlocks<4> small; small.Try(site, cost) < cost) {
          small.Adopt(site, macroblock);
          return true;
        }
      }
      large.Adopt(site, macroblock);
      return true;
    }
  }
  if (whole.cost() >= limit) return false;
  CodeWhole(whole, site, macroblock);
  return true;
}

HWY_NOINLINE void CodeIntraChroma(Site& site, Macroblock& macroblock) {
  macroblock.chroma_mode = AreaChoice<8>(site, site.IntraQuantizer().bit_weight).Adopt(site);
  CodeChroma(site, macroblock);
}

HWY_NOINLINE void CodeCoarsely(Site& site, Macroblock& macroblock) {
  CoarseLuma(site).Code(macroblock);
  CodeIntraChroma(site, macroblock);
}

bool CodeWholeIntra(Site& site, int limit, Macroblock& macroblock) {
  if (!CoarseLuma(site).CodeWholeBelow(limit, macroblock)) return false;
  CodeIntraChroma(site, macroblock);
  return true;
}

bool CodeIntra(Site& site, int limit, Macroblock& macroblock) {
  if (site.scrutiny != Scrutiny::kQuick) {
    CodeCoarsely(site, macroblock);
    return true;
  }
  const int bit_weight = site.IntraQuantizer().bit_weight;
  const AreaChoice<16> whole(site, bit_weight);
  // Each choice is a long chain, and the CPU can follow two at once. But where intra may lose, the
  // chroma's may not be needed.
  const bool sure = limit == kAnyCost;
  if (!sure && !CodeIntraLuma(whole, site, limit, macroblock)) return false;
  const AreaChoice<8> chroma(site, bit_weight);
  if (sure) CodeIntraLuma(whole, site, limit, macroblock);
  macroblock.chroma_mode = chroma.Adopt(site);
  CodeChroma(site, macroblock);
  return true;
}

}  // namespace
}  // namespace dctsim::h264::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dctsim::h264 {

HWY_EXPORT(CodeIntra);
HWY_EXPORT(CodeWholeIntra);

IntraCoder ChooseIntraCoder(Target target) { return target.Select(HWY_DISPATCH_TABLE(CodeIntra)); }

IntraCoder ChooseWholeIntraCoder(Target target) {
  return target.Select(HWY_DISPATCH_TABLE(CodeWholeIntra));
}

}  // namespace dctsim::h264
#endif
