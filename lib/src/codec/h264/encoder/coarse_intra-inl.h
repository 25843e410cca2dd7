// Codes an intra macroblock's luma at the coarsest steps. Few levels are left there, so the picture
// is what the predictions make it, and they are chosen by x264's own measures.

#if defined(DCTSIM_SRC_CODEC_H264_ENCODER_COARSE_INTRA_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_H264_ENCODER_COARSE_INTRA_INL_H_
#undef DCTSIM_SRC_CODEC_H264_ENCODER_COARSE_INTRA_INL_H_
#else
#define DCTSIM_SRC_CODEC_H264_ENCODER_COARSE_INTRA_INL_H_
#endif

#include <bit>

#include "codec/h264/encoder/intra_blocks-inl.h"
#include "codec/h264/encoder/residual-inl.h"
#include "codec/h264/standard/area_prediction-inl.h"
#include "codec/h264/standard/bits.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::h264::HWY_NAMESPACE {

class CoarseLuma {
 public:
  explicit HWY_INLINE CoarseLuma(Site& site)
      : site_(site), predictor_(site.neighbours, *site.left) {}

  HWY_NOINLINE void Code(Macroblock& macroblock) {
    const Care care = site_.care;
    const bool plain_trial = site_.scrutiny == Scrutiny::kCodedPlainly;
    if (plain_trial) site_.care = Care::kEager;
    const int limit = ChooseWhole(kAnyCost);
    const bool split = site_.scrutiny == Scrutiny::kTransformed ? blocks_.Try(site_, limit) < limit
                                                                : BlocksCodeBetter();
    site_.care = care;
    if (!split) return CodeWhole(macroblock);
    if (plain_trial) blocks_.Redo(site_);
    blocks_.Adopt(site_, macroblock);
  }

  // With 16x16 prediction alone. Returns false, having changed nothing, if that costs `limit`.
  HWY_INLINE bool CodeWholeBelow(int limit, Macroblock& macroblock) {
    if (ChooseWhole(limit) == limit) return false;
    CodeWhole(macroblock);
    return true;
  }

 private:
  // About what CABAC takes at these steps, beyond what any macroblock does: for a 16x16 mode...
  static constexpr int kVerticalBits = 1;
  static constexpr int kOtherModeBits = 3;
  // ...for having blocks with levels at all, and for a level of 1. Each doubling takes two more.
  static constexpr int kPatternBits = 4;
  static constexpr int kLevelBits = 5;
  // The modes of blocks take next to nothing once it has learnt to expect them, but this in the
  // first macroblock. A flat picture takes its brightness from that one.
  static constexpr int kUnlearntBits = 6;

  HWY_INLINE void Predict(AreaMode mode, Samples& prediction) const {
    std::uint8_t* const to = prediction.data();
    predictor_.Predict(mode, [to](int offset, RowBytes samples)
                                 DCTSIM_LAMBDA { hn::Store(samples, kRowBytes, to + offset); });
  }

  // Returns its cost, or `limit` if that is less.
  HWY_INLINE int ChooseWhole(int limit) {
    int least = limit;
    for (int i = 0; i < kAreaModes; ++i) {
      const auto mode = static_cast<AreaMode>(i);
      int cost = UnsignedBits(i) * site_.IntraQuantizer().bit_weight;
      if (!predictor_.Offers(mode) || cost >= least) continue;
      Samples prediction;
      Predict(mode, prediction);
      cost += TransformedLumaError(site_.source, prediction, least - cost);
      if (cost < least) mode_ = mode;
      least = std::min(least, cost);
    }
    return least;
  }

  HWY_NOINLINE void CodeWhole(Macroblock& macroblock) {
    Predict(mode_, *site_.output);
    macroblock.type = MacroblockType::kIntra16x16;
    macroblock.luma_mode = mode_;
    CodeIntra16x16(site_, LumaErrorsOf(site_).total(), macroblock);
  }

  HWY_INLINE bool BlocksCodeBetter() {
    Macroblock whole;
    CodeWhole(whole);
    const std::int64_t limit =
        CodedCost(whole, mode_ == AreaMode::kVertical ? kVerticalBits : kOtherModeBits);
    Macroblock split;
    blocks_.Try(site_, kAnyCost);
    blocks_.Adopt(site_, split);
    return CodedCost(split, site_.index == Point{} ? kUnlearntBits : 0) < limit;
  }

  static HWY_INLINE int BitsOfLevels(const std::int16_t* levels, int count) {
    int bits = 0;
    for (int i = 0; i < count; ++i) {
      bits += levels[i] == 0 ? 0 : kLevelBits + 2 * (SizeOf(levels[i]) - 1);
    }
    return bits;
  }

  // The squared error of what has just been coded, plus the worth of its levels' bits and `bits`.
  HWY_NOINLINE std::int64_t CodedCost(const Macroblock& macroblock, int bits) const {
    if (macroblock.luma_dc) bits += BitsOfLevels(site_.levels.luma_dc.data(), 16);
    if (macroblock.coded != 0) bits += kPatternBits;
    for (BlockSet left = macroblock.coded; left != 0; left &= left - 1) {
      const int block = std::countr_zero(left);
      for (int y = 0; y < 4; ++y) {
        bits += BitsOfLevels(site_.levels.at({block % 4 * 4, block / 4 * 4 + y}), 4);
      }
    }
    auto squares = hn::Zero(hn::Repartition<std::int32_t, decltype(kRow)>());
    for (int y = 0; y < kMacroblockSize; ++y) {
      AcrossRow([&](int x) DCTSIM_LAMBDA {
        const Row errors = ErrorsAt(site_.source, *site_.output, {x, y});
        squares += Dot(errors, errors);
      });
    }
    const std::int64_t weight = site_.IntraQuantizer().bit_weight;
    return Total(squares) + weight * weight * bits;
  }

  Site& site_;
  AreaPredictor<16> predictor_;
  AreaMode mode_ = AreaMode::kDc;
  IntraBlocks<8, Measure::kTransformed> blocks_;
};

}  // namespace dctsim::h264::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_H264_ENCODER_COARSE_INTRA_INL_H_
