// Codes each subblock of a macroblock's luma in all ten modes, and keeps the best. A vector has two
// modes of one subblock in each part.

#if defined(DCTSIM_SRC_CODEC_WEBP_ENCODER_THOROUGH_SPLIT_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_WEBP_ENCODER_THOROUGH_SPLIT_INL_H_
#undef DCTSIM_SRC_CODEC_WEBP_ENCODER_THOROUGH_SPLIT_INL_H_
#else
#define DCTSIM_SRC_CODEC_WEBP_ENCODER_THOROUGH_SPLIT_INL_H_
#endif

#include <limits>

#include "codec/webp/encoder/precedent.h"
#include "codec/webp/encoder/split-inl.h"
#include "codec/webp/encoder/thorough_trial-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::webp::HWY_NAMESPACE {

class ThoroughSplit {
 public:
  HWY_INLINE ThoroughSplit(const Site& site, const Prices& prices, const Border& border,
                           const Samples& source)
      : split_(site, border, source),
        site_(site),
        criteria_(site.quantizer.criteria),
        prices_(prices),
        mode_prices_(PricesOfSubblockModes()) {
    for (int i = 0; i < 4; ++i) {
      coded_[PlaceOf(i, -1)] = site.above.seam.coded[i];
      coded_[PlaceOf(-1, i)] = site.left.seam.coded[i];
    }
  }

  HWY_INLINE bool Beats(std::int64_t limit) {
    std::int64_t score = kSplitPrice * criteria_.split_worth;
    for (const Places places : kTurns) {
      if (score >= limit) return false;
      Try(places);
      score += Choose(places.front(), 0);
      if (places.front() != places.back()) score += Choose(places.back(), 1);
    }
    return score < limit;
  }

  HWY_INLINE void Adopt(Precedent& choice) {
    split_.Adopt(choice.macroblock, choice.output);
    split_.StoreLevels(choice.levels);
  }

 private:
  using enum Prediction;
  // Of modes that score alike, libwebp takes the first in this order.
  static constexpr std::array<Prediction, kSubblockModes> kOrder = {
      kDc,       kTrueMotion,   kVertical,       kHorizontal,  kRightDown, kVerticalRight,
      kLeftDown, kVerticalLeft, kHorizontalDown, kHorizontalUp};

  // Of two modes. Each array has the first part's two blocks, and then the second's.
  struct Outcome {
    BlockRows levels;
    std::array<Spelling, kBlocksAbreast> spellings;
    alignas(32) std::array<std::array<std::uint8_t, sizeof(RowBytes)>, 2> samples;
    alignas(32) std::array<int, kWidth / 2> distortions;
  };

  // From two blocks by columns, as bytes.
  static HWY_INLINE Blocks Abreast(RowBytes first, RowBytes second) {
    const RowBytes zero = hn::Zero(kRowBytes);
    Blocks v;
    Repeat<2, true>([&](int i) DCTSIM_LAMBDA {
      const RowBytes both =
          i == 0 ? ZipLow<std::uint32_t>(first, second) : ZipHigh<std::uint32_t>(first, second);
      v[2 * i] = Cast<std::int16_t>(ZipLow<std::uint8_t>(both, zero));
      v[2 * i + 1] = Cast<std::int16_t>(ZipHigh<std::uint8_t>(both, zero));
    });
    return v;
  }

  HWY_INLINE void Try(const Places& places) {
    Vectors<RowBytes, kSubblockModes> predictions;
    split_.blocks.Predict(places, predictions);
    const RowBytes bytes = split_.SourcesAt(places);
    const Blocks source = Abreast(bytes, bytes);
    const Figures textures = TexturesOf(source);
    const hn::DFromV<Figures> figures;
    for (std::size_t i = 0; i < outcomes_.size(); ++i) {
      Outcome& outcome = outcomes_[i];
      const Blocks prediction = Abreast(predictions[static_cast<int>(kOrder[2 * i])],
                                        predictions[static_cast<int>(kOrder[2 * i + 1])]);
      Blocks v;
      Repeat<4, true>([&](int x) DCTSIM_LAMBDA { v[x] = source[x] - prediction[x]; });
      WholeNumberDct(v);
      Divide(v, criteria_.luma);
      Repeat<4, true>([&](int y)
                          DCTSIM_LAMBDA { hn::Store(v[y], kRow, outcome.levels[y].data()); });
      Spell(v, outcome.spellings.data());
      v = ResidualsOf(v, site_.quantizer.steps.luma);
      Repeat<4, true>([&](int x) DCTSIM_LAMBDA {
        v[x] = hn::Min(hn::Max(v[x] + prediction[x], hn::Zero(kRow)), hn::Set(kRow, 255));
      });
      Repeat<2, true>([&](int which) DCTSIM_LAMBDA {
        hn::Store(BytesOfBlock(v, which), kRowBytes, outcome.samples[which].data());
      });
      const Figures change =
          TextureChangesOf(textures, v) * hn::Set(figures, criteria_.texture_weight);
      hn::Store(SquaredErrorsOf(source, v) + hn::ShiftRight<8>(change + hn::Set(figures, 128)),
                figures, outcome.distortions.data());
    }
  }

  // Returns the score of the best, as it counts against the macroblock whole.
  HWY_INLINE std::int64_t Choose(Place place, std::size_t part) {
    const auto& mode_prices = mode_prices_[static_cast<int>(split_.modes[place - kPlacesInRow])]
                                          [static_cast<int>(split_.modes[place - 1])];
    std::array<int, kSubblockModes> prices;
    std::int64_t least = std::numeric_limits<std::int64_t>::max();
    for (int i = 0; i < kSubblockModes; ++i) {
      const Outcome& outcome = outcomes_[i / 2];
      const std::size_t block = 2 * part + i % 2;
      bool above = coded_[place - kPlacesInRow];
      bool left = coded_[place - 1];
      prices[i] = mode_prices[static_cast<int>(kOrder[i])] +
                  (i > 0 && AcLevelsOf(outcome.spellings[block]) <= 3 ? kFlatPrice : 0) +
                  prices_.Of<BlockKind::kLuma>(outcome.spellings[block],
                                               &outcome.levels[0][4 * block], above, left);
      const std::int64_t score =
          std::int64_t{256} * outcome.distortions[2 * block] + prices[i] * criteria_.subblock_worth;
      least = std::min(least, 16 * score + i);
    }
    const std::size_t best = least & 15;
    const Outcome& outcome = outcomes_[best / 2];
    const std::size_t block = 2 * part + best % 2;
    split_.blocks[place] = hn::Load(kPartBytes, &outcome.samples[best % 2][16 * part]);
    split_.modes[place] = kOrder[best];
    for (int y = 0; y < 4; ++y) {
      std::copy_n(&outcome.levels[y][4 * block], 4, split_.levels[place][y].begin());
    }
    coded_[place] = outcome.spellings[block].nonzero != 0;
    return std::int64_t{256} * outcome.distortions[2 * block] +
           prices[best] * criteria_.split_worth;
  }

  Split split_;
  std::array<Outcome, kSubblockModes / 2> outcomes_;
  const Site& site_;
  const Criteria& criteria_;
  const Prices& prices_;
  const SubblockModePrices& mode_prices_;
  std::array<bool, kPlaces> coded_;
};

}  // namespace dctsim::webp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_WEBP_ENCODER_THOROUGH_SPLIT_INL_H_
