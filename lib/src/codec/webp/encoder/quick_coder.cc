#include "codec/webp/encoder/coders.h"
#include "planning/habits.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/webp/encoder/quick_coder.cc"
#include <hwy/foreach_target.h>

#include "codec/webp/encoder/quick_split-inl.h"
#include "codec/webp/encoder/quick_whole-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::webp::HWY_NAMESPACE {
namespace {

// A whole macroblock that costs less than so many bits are worth is not tried split.
constexpr double kLeastSplitBits = Fitted(120.0, 30);

// A cost is a squared error in 64ths, plus the worth of some bits.
class QuickSearch {
 public:
  HWY_INLINE explicit QuickSearch(const Site& site)
      : site_(site),
        quantizer_(site.quantizer),
        macroblock_(site.macroblock),
        levels_(site.levels),
        border_(site.planes, site.index) {}

  HWY_INLINE bool Code() {
    if (site_.dictated) {
      PredictWhole<true>(border_, macroblock_.chroma, &output_[kChromaRow * kStride]);
      macroblock_.split ? FollowSplit()
                        : PredictWhole<false>(border_, macroblock_.luma[0], output_.data());
    } else {
      LoadSamples(site_.planes, site_.index, source_);
      const std::int64_t whole = TryWhole();
      macroblock_.split =
          whole > static_cast<std::int64_t>(kLeastSplitBits) * quantizer_.split_worth &&
          TrySplit(whole);
      QuantizeChroma();
    }
    const bool luma_coded = macroblock_.split || AddWholeLuma(levels_, quantizer_.steps, output_);
    const bool chroma_coded = AddChroma(levels_, quantizer_.steps, output_);
    StoreSamples(output_, site_.planes, site_.index);
    return luma_coded || chroma_coded;
  }

 private:
  // All but the DCs, which go to `dcs`.
  HWY_INLINE void QuantizeRows(int top, const BlockQuantizer& quantizer, Trial<Row>& trial,
                               int* dcs) {
    for (int x = 0; x < kStride; x += kWidth) {
      Vectors<Row, 4> v = ResidualAt(source_, output_, top, x);
      TransposeBlocks<4>(v);
      ForwardDct(v);
      TakeDcs(v[0], dcs + x / 4);
      trial.Quantize(v, quantizer);
      StoreBlocks(v, &levels_.blocks[top * kStride + x]);
    }
  }

  // Returns the squared error, in 64ths, and the bits.
  HWY_INLINE std::pair<int, int> QuantizeSecond(const DcRows& dcs) {
    const hn::Repartition<std::int32_t, decltype(kRow)> tag;
    const hn::RebindToFloat<decltype(tag)> floats;
    auto errors = hn::Zero(tag);
    auto bits = errors;
    for (int i = 0; i < 16; i += kWidth / 2) {
      const auto by_place = [&](int dc, int ac) DCTSIM_LAMBDA {
        return hn::IfThenElse(hn::FirstN(tag, i == 0 ? 1 : 0), hn::Set(tag, dc), hn::Set(tag, ac));
      };
      const auto step =
          by_place(2 * kFine * quantizer_.steps.second.dc, 2 * kFine * quantizer_.steps.second.ac);
      const auto value = Joined(
          tag, [&](int y) DCTSIM_LAMBDA { return dcs[y]; }, i / 4);
      const auto size = hn::Abs(value) +
                        hn::ShiftRight<8>(step * by_place(kSecondRounding.dc, kSecondRounding.ac));
      // Both are small enough for a float to give the exact quotient.
      const auto level =
          hn::Min(hn::ConvertTo(tag, hn::ConvertTo(floats, size) / hn::ConvertTo(floats, step)),
                  hn::Set(tag, 2047));
      const auto left = hn::Abs(value) - level * step;
      errors += hn::ShiftRight<8>(left * left);
      bits += hn::IfThenZeroElse(level == hn::Zero(tag),
                                 hn::Set(tag, 4) + hn::Min(level, hn::Set(tag, 6)));
      const hn::Rebind<std::int16_t, decltype(tag)> words;
      hn::StoreU(hn::DemoteTo(words, hn::IfThenElse(value < hn::Zero(tag), hn::Neg(level), level)),
                 words, &levels_.second[i]);
    }
    return {Total(errors), Total(bits)};
  }

  HWY_INLINE std::int64_t TryWhole() {
    macroblock_.luma.fill(LumaChoice(source_, border_, quantizer_).best());
    PredictWhole<false>(border_, macroblock_.luma[0], output_.data());
    Trial<Row> trial;
    std::array<int, 16> dcs;
    for (int top = 0; top < kChromaRow; top += 4) {
      QuantizeRows(top, quantizer_.whole, trial, &dcs[top]);
    }
    DcRows second = LoadDcs(dcs);
    Hadamard(second);
    const int ac_bits = Total(trial.WideBits());
    const auto [dc_error, dc_bits] = QuantizeSecond(second);
    const std::int64_t bits = 3 + ac_bits + dc_bits;
    const std::int64_t error = Total(trial.errors) + dc_error;
    if (ac_bits == 0) {
      site_.blockiness.AddChance(SlopeOf(levels_, quantizer_.steps), error,
                                 quantizer_.steps.luma.dc);
    }
    return error + bits * quantizer_.split_worth;
  }

  HWY_NOINLINE bool TrySplit(std::int64_t limit) {
    QuickSplit trial(site_, border_, source_);
    if (!trial.Beats(limit)) return false;
    trial.Adopt(output_);
    return true;
  }

  HWY_NOINLINE void FollowSplit() {
    Subblocks blocks(border_);
    for (int i = 0; i < 16; ++i) {
      Places places;
      places.fill(PlaceOf(i % 4, i / 4));
      Vectors<RowBytes, kSubblockModes> predictions;
      blocks.Predict(places, predictions);
      Vectors<Row, 4> v;
      for (int y = 0; y < 4; ++y) {
        v[y] = hn::LoadU(kRow,
                         &levels_.blocks[(i / 4 * 4 + y) * kStride + std::ptrdiff_t{4} * (i % 4)]);
      }
      blocks[places[0]] = PartOf(AddSubblocks(ResidualsOf(v, quantizer_.steps.luma),
                                              predictions[static_cast<int>(macroblock_.luma[i])]),
                                 0);
    }
    blocks.Store(output_.data());
  }

  HWY_INLINE void QuantizeChroma() {
    macroblock_.chroma = ChooseChroma(source_, border_, quantizer_, output_);
    Trial<Row> unheeded;
    std::array<int, 8> dcs;
    for (const int y : {0, 4}) QuantizeRows(kChromaRow + y, quantizer_.chroma, unheeded, &dcs[y]);
    for (int& dc : dcs) dc = (dc + kFine / 2) >> 4;
    quantizer_.dithering.Quantize(dcs, site_.above.remainders, site_.left.remainders, levels_);
  }

  const Site& site_;
  const Quantizer& quantizer_;
  Macroblock& macroblock_;
  Levels& levels_;
  Border border_;
  Samples source_;
  Samples output_;
};

bool CodeQuickly(const Site& site) { return QuickSearch(site).Code(); }

}  // namespace
}  // namespace dctsim::webp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dctsim::webp {

HWY_EXPORT(CodeQuickly);

QuickCoder ChooseQuickCoder(Target target) {
  return target.Select(HWY_DISPATCH_TABLE(CodeQuickly));
}

}  // namespace dctsim::webp
#endif
