// Codes each subblock of a macroblock's luma in all ten modes, and keeps the best. A vector has two
// modes of one subblock in each part.

#if defined(DCTSIM_SRC_CODEC_WEBP_ENCODER_THOROUGH_SPLIT_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_WEBP_ENCODER_THOROUGH_SPLIT_INL_H_
#undef DCTSIM_SRC_CODEC_WEBP_ENCODER_THOROUGH_SPLIT_INL_H_
#else
#define DCTSIM_SRC_CODEC_WEBP_ENCODER_THOROUGH_SPLIT_INL_H_
#endif

#include <limits>
#include <span>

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
      score += Code(places);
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

  static constexpr int kCouples = kSubblockModes / 2;

  // Two modes on trial. Its arrays have the first part's two blocks, and then the second's.
  struct Couple {
    // NOLINTNEXTLINE(modernize-use-equals-default): as in Vectors.
    HWY_INLINE Couple() {}
    Blocks prediction;
    Blocks values;  // The coefficients, and in the end the samples.
    BlockRows levels;
    std::array<Spelling, kBlocksAbreast> spellings;
    alignas(32) std::array<int, kWidth / 2> distortions;
    std::array<int, kBlocksAbreast> prices;
  };

  // The subblocks of a turn.
  struct Turn {
    // NOLINTNEXTLINE(modernize-use-equals-default): as in Vectors.
    HWY_INLINE Turn() {}
    Blocks source;
    Figures textures;
    Vectors<RowBytes, kSubblockModes> predictions;
    Places places;
    std::size_t count;
    std::array<const ModePrices*, kAtOnce> mode_prices;
    // 16 times the best score so far, plus the mode's place in kOrder.
    std::array<std::int64_t, kAtOnce> least;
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

  // Returns the score of the best modes, as it counts against the macroblock whole.
  HWY_INLINE std::int64_t Code(const Places& places) {
    turn_.places = places;
    turn_.count = places.front() == places.back() ? 1 : 2;
    split_.blocks.Predict(places, turn_.predictions);
    const RowBytes source = split_.SourcesAt(places);
    turn_.source = Abreast(source, source);
    turn_.textures = TexturesOf(turn_.source);
    for (std::size_t part = 0; part < kAtOnce; ++part) {
      turn_.least[part] = std::numeric_limits<std::int64_t>::max();
      turn_.mode_prices[part] =
          &mode_prices_[static_cast<int>(split_.modes[places[part] - kPlacesInRow])]
                       [static_cast<int>(split_.modes[places[part] - 1])];
    }
    // In a flat area, the other modes cost more to name than the first two do in all.
    std::array<std::size_t, kCouples> couples = {};
    Try({couples.data(), 1});
    std::size_t count = 0;
    for (std::size_t i = 1; i < kCouples; ++i) {
      couples[count] = i;
      count += MayWin(2 * i) || MayWin(2 * i + 1) ? 1 : 0;
    }
    Try({couples.data(), count});
    std::int64_t score = 0;
    for (std::size_t part = 0; part < turn_.count; ++part) score += KeepBest(part);
    return score;
  }

  HWY_INLINE int PriceOfMode(std::size_t part, std::size_t i) const {
    return (*turn_.mode_prices[part])[static_cast<int>(kOrder[i])];
  }

  HWY_INLINE bool MayWin(std::size_t i) const {
    bool may = false;
    for (std::size_t part = 0; part < kAtOnce; ++part) {
      may |=
          part < turn_.count &&
          16 * (PriceOfMode(part, i) + kFlatPrice) * criteria_.subblock_worth < turn_.least[part];
    }
    return may;
  }

  // Step by step for all of them, so that the CPU has several to work on.
  HWY_NOINLINE void Try(std::span<const std::size_t> couples) {
    const Blocks& source = turn_.source;
    for (const std::size_t i : couples) {
      const Blocks prediction = Abreast(turn_.predictions[static_cast<int>(kOrder[2 * i])],
                                        turn_.predictions[static_cast<int>(kOrder[2 * i + 1])]);
      couples_.data[i].prediction = prediction;
      Blocks v;
      Repeat<4, true>([&](int x) DCTSIM_LAMBDA { v[x] = source[x] - prediction[x]; });
      WholeNumberDct(v);
      couples_.data[i].values = v;
    }
    for (const std::size_t i : couples) {
      Blocks v = couples_.data[i].values;
      Divide(v, criteria_.luma);
      StoreBlocks(v, couples_.data[i].levels[0].data());
      Spell(v, couples_.data[i].spellings.data());
    }
    for (const std::size_t i : couples) {
      Couple& couple = couples_.data[i];
      const Blocks v = ResidualsOf(LoadBlocks(couple.levels[0].data()), site_.quantizer.steps.luma);
      Repeat<4, true>([&](int x) DCTSIM_LAMBDA {
        couple.values[x] =
            hn::Min(hn::Max(v[x] + couple.prediction[x], hn::Zero(kRow)), hn::Set(kRow, 255));
      });
    }
    const hn::DFromV<Figures> figures;
    for (const std::size_t i : couples) {
      const Blocks& v = couples_.data[i].values;
      const Figures change =
          TextureChangesOf(turn_.textures, v) * hn::Set(figures, criteria_.texture_weight);
      hn::Store(SquaredErrorsOf(source, v) + hn::ShiftRight<8>(change + hn::Set(figures, 128)),
                figures, couples_.data[i].distortions.data());
    }
    for (std::size_t part = 0; part < turn_.count; ++part) Judge(part, couples);
  }

  HWY_INLINE void Judge(std::size_t part, std::span<const std::size_t> couples) {
    const Place place = turn_.places[part];
    const std::size_t context =
        (coded_[place - kPlacesInRow] ? 1 : 0) + (coded_[place - 1] ? 1 : 0);
    const std::int64_t worth = criteria_.subblock_worth;
    const Prices& prices = prices_;
    std::int64_t least = turn_.least[part];
    for (const std::size_t i : couples) {
      Couple& couple = couples_.data[i];
      Repeat<2, true>([&](int which) DCTSIM_LAMBDA {
        const std::size_t mode = 2 * i + which;
        const std::size_t block = 2 * part + which;
        const Spelling& spelling = couple.spellings[block];
        const int price =
            PriceOfMode(part, mode) + (mode > 0 && AcLevelsOf(spelling) <= 3 ? kFlatPrice : 0) +
            prices.Of<BlockKind::kLuma>(spelling, &couple.levels[0][4 * block], context);
        couple.prices[block] = price;
        least = std::min(least, 16 * ScoreOf(couple.distortions[2 * block], price, worth) +
                                    static_cast<std::int64_t>(mode));
      });
    }
    turn_.least[part] = least;
  }

  HWY_INLINE std::int64_t KeepBest(std::size_t part) {
    const std::size_t best = turn_.least[part] & 15;
    const Couple& couple = couples_.data[best / 2];
    const std::size_t block = 2 * part + best % 2;
    const Place place = turn_.places[part];
    alignas(32) std::array<std::array<std::uint8_t, sizeof(RowBytes)>, 2> samples;
    Repeat<2, true>([&](int which) DCTSIM_LAMBDA {
      hn::Store(BytesOfBlock(couple.values, which), kRowBytes, samples[which].data());
    });
    split_.blocks[place] = hn::Load(kPartBytes, &samples[best % 2][16 * part]);
    split_.modes[place] = kOrder[best];
    for (int y = 0; y < 4; ++y) {
      std::copy_n(&couple.levels[y][4 * block], 4, split_.levels[place][y].begin());
    }
    coded_[place] = couple.spellings[block].nonzero != 0;
    return ScoreOf(couple.distortions[2 * block], couple.prices[block], criteria_.split_worth);
  }

  Split split_;
  Turn turn_;
  Vectors<Couple, kCouples> couples_;
  const Site& site_;
  const Criteria& criteria_;
  const Prices& prices_;
  const SubblockModePrices& mode_prices_;
  std::array<bool, kPlaces> coded_;
};

}  // namespace dctsim::webp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_WEBP_ENCODER_THOROUGH_SPLIT_INL_H_
