#include "codec/h264/encoder/intra.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/h264/encoder/intra.cc"
#include <hwy/foreach_target.h>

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
  HWY_INLINE AreaChoice(const Site& site, int bit_weight) {
    const AreaPredictor<N> predictor(site.neighbours, *site.left);
    Repeat<kAreaModes, true>([&](int i) DCTSIM_LAMBDA {
      const auto mode = static_cast<AreaMode>(i);
      if (!predictor.Offers(mode)) return;
      predictor.Predict(mode, predictions_[i].data());
      const int bits = 2 * SizeOf(1 + (N == 16 ? i : ChromaModeNumber(mode))) - 1;
      const int cost =
          Differences<N>(&site.source[kStart], predictions_[i].data()).total() + bits * bit_weight;
      best_ = std::min(best_, cost * kAreaModes + i);
    });
  }

  int cost() const { return best_ / kAreaModes; }

  // Puts its prediction into the output.
  HWY_INLINE AreaMode Adopt(const Site& site) const {
    std::ranges::copy(predictions_[best_ % kAreaModes], site.output->begin() + kStart);
    return static_cast<AreaMode>(best_ % kAreaModes);
  }

 private:
  alignas(32) std::array<std::array<std::uint8_t, N * kStride>, kAreaModes> predictions_;
  int best_ = kAreaModes * kAnyCost;
};

// In bits: a cost that blocks of 8x8, and of 4x4, can next to never beat by more than their own
// bits.
constexpr int kTooCheapFor8x8 = 40;
constexpr int kTooCheapFor4x4 = 160;

// Each smaller size is tried only if the last has shown promise.
bool CodeIntraLuma(Site& site, int limit, Macroblock& macroblock) {
  const int bit_weight = site.IntraQuantizer().bit_weight;
  const AreaChoice<16> whole(site, bit_weight);
  const int best = std::min(whole.cost(), limit);
  if (IntraBlocks<4> small; site.care == Care::kMeticulous && small.Try(site, limit) < limit) {
    small.Adopt(site, macroblock);
    return true;
  }
  if (site.care != Care::kBare && best > kTooCheapFor8x8 * bit_weight && whole.cost() < 2 * limit) {
    IntraBlocks<8> large;
    if (const int cost = large.Try(site, best); cost < best) {
      if (cost > kTooCheapFor4x4 * bit_weight) {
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
  macroblock.type = MacroblockType::kIntra16x16;
  macroblock.luma_mode = whole.Adopt(site);
  CodeIntra16x16(site, macroblock);
  return true;
}

bool CodeIntra(Site& site, int limit, Macroblock& macroblock) {
  if (!CodeIntraLuma(site, limit, macroblock)) return false;
  macroblock.chroma_mode = AreaChoice<8>(site, site.IntraQuantizer().bit_weight).Adopt(site);
  CodeChroma(site, macroblock);
  return true;
}

}  // namespace
}  // namespace dctsim::h264::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dctsim::h264 {

HWY_EXPORT(CodeIntra);

IntraCoder ChooseIntraCoder(Target target) { return target.Select(HWY_DISPATCH_TABLE(CodeIntra)); }

}  // namespace dctsim::h264
#endif
