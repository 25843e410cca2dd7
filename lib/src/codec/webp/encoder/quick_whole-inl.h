// Chooses the prediction of a whole macroblock's luma, or of its chroma.

#if defined(DCTSIM_SRC_CODEC_WEBP_ENCODER_QUICK_WHOLE_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_WEBP_ENCODER_QUICK_WHOLE_INL_H_
#undef DCTSIM_SRC_CODEC_WEBP_ENCODER_QUICK_WHOLE_INL_H_
#else
#define DCTSIM_SRC_CODEC_WEBP_ENCODER_QUICK_WHOLE_INL_H_
#endif

#include <limits>

#include "codec/webp/encoder/quick_trial-inl.h"
#include "codec/webp/standard/prediction-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::webp::HWY_NAMESPACE {

// libwebp codes the luma in all four modes, and takes the one with the fewest bits almost whatever
// the error. The transforms are linear, so the bits can be counted without that: the row above
// moves only the first row of a block's coefficients, and the column to the left only the first
// column. The other nine are the same in every mode. That true motion saturates is left aside.
class LumaChoice {
 public:
  HWY_INLINE LumaChoice(const Samples& source, const Border& border, const Quantizer& quantizer)
      : quantizer_(quantizer) {
    const auto fourfold = [](Row samples) DCTSIM_LAMBDA { return hn::ShiftLeft<2>(samples); };
    std::array<std::array<std::int16_t, 4>, 4> left;
    for (int y = 0; y < kChromaRow; ++y) left[y / 4][y % 4] = border.left[0][y];
    const Row mean = hn::Set(kRow, static_cast<std::int16_t>(16 * MeansOf<false>(border)[0]));
    const Row corner = hn::Set(kRow, static_cast<std::int16_t>(16 * border.corner[0]));
    for (int x = 0; x < kStride; x += kWidth) {
      // For each row of blocks, the sums of their columns and of their rows.
      Vectors<Row, 4> down;
      Vectors<Row, 4> across;
      Repeat<4, true>([&](int i) DCTSIM_LAMBDA {
        Vectors<Row, 4> v;
        Repeat<4, true>(
            [&](int y) DCTSIM_LAMBDA { v[y] = Widen(kRow, &source[(4 * i + y) * kStride + x]); });
        down[i] = (v[0] + v[1]) + (v[2] + v[3]);
        TransposeBlocks<4>(v);
        across[i] = (v[0] + v[1]) + (v[2] + v[3]);
      });
      const Row plain = CountEdge(down, kDc, kHorizontal);
      CountEdge(across, kDc, kVertical);
      Repeat<4, true>([&](int i) DCTSIM_LAMBDA {
        down[i] -= fourfold(Widen(kRow, &border.top[0][x]));
        across[i] -= fourfold(Fours(kRow, left[i]));
      });
      const Row vertical = CountEdge(down, kVertical, kTrueMotion);
      const Row horizontal = CountEdge(across, kHorizontal, kTrueMotion);
      KeepSums(plain - mean, kDc, x);
      KeepSums(vertical, kVertical, x);
      KeepSums(horizontal, kHorizontal, x);
      KeepSums(vertical + horizontal - plain + corner, kTrueMotion, x);
    }
    CountSecondLevels();
  }

  Prediction best() const {
    return static_cast<Prediction>(std::ranges::min_element(costs_) - costs_.begin());
  }

 private:
  using enum Prediction;

  // Adds the bits of such a row or column to two modes. Returns the sums of the blocks.
  HWY_INLINE Row CountEdge(Vectors<Row, 4> sums, Prediction one, Prediction other) {
    TransposeBlocks<4>(sums);
    const Row whole = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    Repeat<4, true>([&](int i) DCTSIM_LAMBDA { sums[i] = hn::ShiftLeft<3>(sums[i]); });
    ForwardPass(sums);
    sums[0] = hn::Zero(kRow);
    Trial<Row> trial;
    trial.Quantize(sums, quantizer_.whole);
    const int bits = Total(trial.WideBits());
    for (const Prediction mode : {one, other}) costs_[static_cast<int>(mode)] += 16 * bits;
    return whole;
  }

  HWY_INLINE void KeepSums(Row sums, Prediction mode, int x) {
    alignas(32) std::array<std::int16_t, kWidth> all;
    hn::Store(sums, kRow, all.data());
    for (int i = 0; i < kWidth; i += 4) {
      std::copy_n(&all[i], 4, &sums_[(x + i) / 4][std::size_t{4} * static_cast<int>(mode)]);
    }
  }

  // The four modes' DCs stand side by side, as blocks.
  HWY_INLINE void CountSecondLevels() {
    for (int x = 0; x < kStride; x += kWidth) {
      Vectors<Row, 4> v;
      Repeat<4, true>([&](int i) DCTSIM_LAMBDA { v[i] = hn::Load(kRow, &sums_[i][x]); });
      HadamardPass(v);
      Repeat<4, true>([&](int i) DCTSIM_LAMBDA { v[i] = hn::ShiftRight<2>(v[i]); });
      TransposeBlocks<4>(v);
      HadamardPass(v);
      Repeat<4, true>([&](int i) DCTSIM_LAMBDA {
        v[i] = hn::ShiftLeft<4>(hn::Min(hn::Abs(v[i]), hn::Set(kRow, INT16_MAX / kFine)));
      });
      Trial<Row> trial;
      trial.Quantize(v, quantizer_.second);
      // A mode that misses an edge has large levels here, and each doubling takes about three bits.
      Repeat<4, true>([&](int i) DCTSIM_LAMBDA {
        trial.bits += hn::Min(hn::ShiftRight<1>(v[i]), hn::Set(kRow, 10));
      });
      alignas(32) std::array<int, kWidth / 2> bits;
      hn::Store(trial.WideBits(), hn::DFromV<Trial<Row>::Wide>(), bits.data());
      for (int i = 0; i < kWidth / 2; ++i) costs_[x / 4 + i / 2] += 16 * bits[i];
    }
  }

  const Quantizer& quantizer_;
  std::array<int, kWholeModes> costs_ = {41, 57, 54, 57};  // In 16ths of a bit.
  // For each column of blocks and each mode, the sums of the four blocks' residuals.
  alignas(32) std::array<std::array<std::int16_t, 16>, 4> sums_;
};

// By the sum of absolute differences. The prediction goes to the output.
HWY_INLINE Prediction ChooseChroma(const Samples& source, const Border& border,
                                   const Quantizer& quantizer, Samples& output) {
  constexpr int kFirst = kChromaRow * kStride;
  constexpr int kCount = 8 * kStride;
  constexpr std::array kBits = {14, 61, 37, 40};  // In 16ths.
  alignas(32) std::array<std::array<std::uint8_t, kCount>, kWholeModes> predictions;
  int least = std::numeric_limits<int>::max();
  Repeat<kWholeModes, true>([&](int i) DCTSIM_LAMBDA {
    PredictWhole<true>(border, static_cast<Prediction>(i), predictions[i].data());
    auto sums = hn::Zero(hn::Repartition<std::uint64_t, decltype(kRowBytes)>());
    for (int at = 0; at < kCount; at += 2 * kWidth) {
      sums += SumsOfDifferences(hn::Load(kRowBytes, &source[kFirst + at]),
                                hn::Load(kRowBytes, &predictions[i][at]));
    }
    least =
        std::min(least, (Total(sums) + kBits[i] * quantizer.mode_weight / 128) * kWholeModes + i);
  });
  std::ranges::copy(predictions[least % kWholeModes], &output[kFirst]);
  return static_cast<Prediction>(least % kWholeModes);
}

}  // namespace dctsim::webp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_WEBP_ENCODER_QUICK_WHOLE_INL_H_
