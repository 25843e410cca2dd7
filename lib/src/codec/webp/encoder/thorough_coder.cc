#include "codec/webp/encoder/coders.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/webp/encoder/thorough_coder.cc"
#include <hwy/foreach_target.h>

#include "codec/webp/encoder/thorough_split-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::webp::HWY_NAMESPACE {
namespace {

// The luma or the chroma, coded in one of the modes of a whole macroblock.
struct Candidate {
  Samples samples;
  Levels levels;
  Spelling second;
  int price;
  int distortion;
};

class ThoroughSearch {
 public:
  HWY_INLINE ThoroughSearch(const Site& site, const Prices& prices, Precedent& precedent)
      : site_(site),
        steps_(site.quantizer.steps),
        criteria_(site.quantizer.criteria),
        prices_(prices),
        choice_(precedent),
        border_(site.planes, site.index) {}

  HWY_INLINE bool Code() {
    LoadSamples(site_.planes, site_.index, source_);
    if (!choice_.chroma.Repeats(site_.quantizer, source_, border_, site_.above, site_.left)) {
      choice_.chroma_coded = ChooseChroma();
      SpellChoice({kChromaRow, kRows});
    }
    if (!choice_.luma.Repeats(site_.quantizer, source_, border_, site_.above, site_.left)) {
      const bool whole_coded = ChooseWhole();
      const Candidate& whole = candidates_[static_cast<int>(choice_.macroblock.luma[0])];
      choice_.macroblock.split = TrySplit(ScoreOf(whole, criteria_.split_worth));
      choice_.luma_coded = choice_.macroblock.split || whole_coded;
      SpellChoice({0, kChromaRow});
    }
    site_.macroblock = choice_.macroblock;
    if (site_.wants_levels) site_.levels = choice_.levels;
    site_.above.remainders = choice_.remainders[0];
    site_.left.remainders = choice_.remainders[1];
    StoreSamples(choice_.output, site_.planes, site_.index);
    return choice_.luma_coded || choice_.chroma_coded;
  }

 private:
  static HWY_INLINE std::int64_t ScoreOf(const Candidate& candidate, std::int64_t worth) {
    return webp::ScoreOf(candidate.distortion, candidate.price, worth);
  }

  // All but the DCs, which go to `dcs`.
  HWY_INLINE void DivideRows(Candidate& candidate, int top, const Divider& divider, int* dcs) {
    for (int x = 0; x < kStride; x += kWidth) {
      Blocks v = CoefficientsAt(source_, candidate.samples, top, x);
      TakeDcs(v[0], dcs + x / 4);
      Divide(v, divider);
      StoreBlocks(v, &candidate.levels.blocks[top * kStride + x]);
    }
  }

  static HWY_INLINE std::array<Spelling, 4> SpellRows(const std::int16_t* levels) {
    std::array<Spelling, 4> spellings;
    for (int x = 0; x < kStride; x += kWidth) Spell(LoadBlocks(levels + x), &spellings[x / 4]);
    return spellings;
  }

  HWY_INLINE void SpellChoice(Rows rows) {
    for (int top = rows.begin; top < rows.end; top += 4) {
      choice_.spellings.blocks[top / 4] = SpellRows(&choice_.levels.blocks[top * kStride]);
    }
  }

  template <bool kChroma>
  HWY_INLINE int DistortionOf(const Samples& samples) const {
    Figures errors = hn::Zero(hn::DFromV<Figures>());
    Figures changes = errors;
    for (int top = kChroma ? kChromaRow : 0; top < (kChroma ? kRows : kChromaRow); top += 4) {
      for (int x = 0; x < kStride; x += kWidth) {
        const Blocks source = RowsAt(source_, top, x);
        const Blocks coded = RowsAt(samples, top, x);
        errors += SquaredErrorsOf(source, coded);
        if constexpr (!kChroma) changes += TextureChangesOf(TexturesOf(source), coded);
      }
    }
    return Total(errors) / 2 + ((Total(changes) / 2 * criteria_.texture_weight + 128) >> 8);
  }

  // Takes those rows of the candidate.
  HWY_INLINE void Keep(const Candidate& candidate, Rows rows) {
    const std::ptrdiff_t first = rows.begin * kStride;
    std::copy_n(&candidate.samples[first], rows.count() * kStride, &choice_.output[first]);
    std::copy_n(&candidate.levels.blocks[first], rows.count() * kStride,
                &choice_.levels.blocks[first]);
  }

  // In this and the next, the result is whether the choice has a coefficient.
  HWY_INLINE bool ChooseChroma() {
    std::int64_t least = std::numeric_limits<std::int64_t>::max();
    bool coded = false;
    for (int mode = 0; mode < kWholeModes; ++mode) {
      Candidate& candidate = candidates_[mode];
      Side above = site_.above;
      Side left = site_.left;
      PredictWhole<true>(border_, Prediction(mode), &candidate.samples[kChromaRow * kStride]);
      std::array<int, 8> dcs;
      for (const int y : {0, 4}) DivideRows(candidate, kChromaRow + y, criteria_.chroma, &dcs[y]);
      site_.quantizer.dithering.Quantize(dcs, above.remainders, left.remainders, candidate.levels);
      candidate.price = kChromaModePrices[mode];
      int ac_levels = 0;
      for (const int y : {0, 1}) {
        const std::int16_t* const levels = &candidate.levels.blocks[(kChromaRow + 4 * y) * kStride];
        const std::array spellings = SpellRows(levels);
        for (std::size_t x = 0; x < 4; ++x) {
          ac_levels += AcLevelsOf(spellings[x]);
          candidate.price +=
              prices_.Of<BlockKind::kChroma>(spellings[x], levels + 4 * x,
                                             Prices::Pass(spellings[x], above.seam.coded[4 + x],
                                                          left.seam.coded[4 + x / 2 * 2 + y]));
        }
      }
      if (mode > 0 && ac_levels <= 2) candidate.price += 8 * kFlatPrice;
      if (candidate.price * criteria_.chroma_worth >= least) continue;
      const bool any = AddChroma(candidate.levels, steps_, candidate.samples);
      candidate.distortion = DistortionOf<true>(candidate.samples);
      if (ScoreOf(candidate, criteria_.chroma_worth) >= least) continue;
      least = ScoreOf(candidate, criteria_.chroma_worth);
      coded = any;
      choice_.macroblock.chroma = Prediction(mode);
      choice_.remainders = {above.remainders, left.remainders};
    }
    Keep(candidates_[static_cast<int>(choice_.macroblock.chroma)], {kChromaRow, kRows});
    return coded;
  }

  HWY_INLINE bool ChooseWhole() {
    const std::array has_ac = PriceWholeModes();
    // The errors of a flat source count twice, until a mode has an AC level.
    const std::ptrdiff_t doubled = IsFlat() ? std::ranges::find(has_ac, true) - has_ac.begin() : 0;
    // The price nearly always decides. So the cheapest goes first, and the others are seldom
    // reconstructed.
    int best = static_cast<int>(std::ranges::min_element(candidates_, {}, &Candidate::price) -
                                candidates_.begin());
    std::array<bool, kWholeModes> coded = {};
    const auto key_of = [&](int mode) DCTSIM_LAMBDA {
      Candidate& candidate = candidates_[mode];
      coded[mode] = AddWholeLuma(candidate.levels, steps_, candidate.samples);
      const int distortion = DistortionOf<false>(candidate.samples);
      candidate.distortion = mode < doubled ? 2 * distortion : distortion;
      return kWholeModes * ScoreOf(candidate, criteria_.whole_worth) + mode;
    };
    std::int64_t least = std::numeric_limits<std::int64_t>::max();
    for (int i = 0; i < kWholeModes; ++i) {
      const int mode = (best + i) % kWholeModes;
      if (kWholeModes * candidates_[mode].price * criteria_.whole_worth + mode < least) {
        least = std::min(least, key_of(mode));
      }
    }
    best = static_cast<int>(least % kWholeModes);
    choice_.macroblock.luma.fill(Prediction(best));
    Keep(candidates_[best], {0, kChromaRow});
    choice_.levels.second = candidates_[best].levels.second;
    choice_.spellings.second = candidates_[best].second;
    if (!has_ac[best]) {
      site_.blockiness.AddFact(SlopeOf(choice_.levels, steps_),
                               (best < doubled ? 2 : 1) * SquaredError(), steps_.luma.dc);
    }
    return coded[best];
  }

  // Returns which have an AC level.
  HWY_INLINE std::array<bool, kWholeModes> PriceWholeModes() {
    std::array<bool, kWholeModes> has_ac = {};
    BlockRows seconds;  // The four modes' stand side by side, as blocks.
    for (std::size_t mode = 0; mode < kWholeModes; ++mode) {
      Candidate& candidate = candidates_[mode];
      PredictWhole<false>(border_, Prediction(mode), candidate.samples.data());
      candidate.price = kLumaModePrices[mode];
      Seam above = site_.above.seam;
      Seam left = site_.left.seam;
      std::array<int, 16> dcs;
      for (int top = 0; top < kChromaRow; top += 4) {
        DivideRows(candidate, top, criteria_.luma, &dcs[top]);
        const std::int16_t* const levels = &candidate.levels.blocks[top * kStride];
        const std::array spellings = SpellRows(levels);
        for (std::size_t x = 0; x < 4; ++x) {
          has_ac[mode] |= spellings[x].nonzero != 0;
          candidate.price += prices_.Of<BlockKind::kLumaWithoutDc>(
              spellings[x], levels + 4 * x,
              Prices::Pass(spellings[x], above.coded[x], left.coded[top / 4]));
        }
      }
      DcRows rows = LoadDcs(dcs);
      Hadamard(rows);
      const hn::Rebind<std::int16_t, decltype(kDcRow)> words;
      Repeat<4, true>([&](int y) DCTSIM_LAMBDA {
        hn::StoreU(hn::DemoteTo(words, hn::ShiftRight<1>(rows[y])), words, &seconds[y][4 * mode]);
      });
    }
    for (int x = 0; x < kStride; x += kWidth) {
      Blocks v = LoadBlocks(&seconds[0][x]);
      Divide(v, criteria_.second);
      StoreBlocks(v, &seconds[0][x]);
    }
    const std::array spellings = SpellRows(seconds[0].data());
    for (std::size_t mode = 0; mode < kWholeModes; ++mode) {
      Candidate& candidate = candidates_[mode];
      candidate.second = spellings[mode];
      bool above = site_.above.seam.coded[8];
      bool left = site_.left.seam.coded[8];
      candidate.price += prices_.Of<BlockKind::kSecond>(spellings[mode], &seconds[0][4 * mode],
                                                        Prices::Pass(spellings[mode], above, left));
      for (std::size_t y = 0; y < 4; ++y) {
        std::copy_n(&seconds[y][4 * mode], 4, &candidate.levels.second[4 * y]);
      }
    }
    return has_ac;
  }

  HWY_INLINE bool IsFlat() const {
    const RowBytes first = hn::Set(kRowBytes, source_[0]);
    RowBytes differences = hn::Zero(kRowBytes);
    for (std::size_t at = 0; at < kChromaRow * kStride; at += sizeof(RowBytes)) {
      differences |= hn::Load(kRowBytes, &source_[at]) ^ first;
    }
    return hn::AllTrue(kRowBytes, differences == hn::Zero(kRowBytes));
  }

  // Of the output's luma.
  HWY_INLINE int SquaredError() const {
    Figures errors = hn::Zero(hn::DFromV<Figures>());
    for (int at = 0; at < kChromaRow * kStride; at += kWidth) {
      const Row error = Widen(kRow, &source_[at]) - Widen(kRow, &choice_.output[at]);
      errors += Dot(error, error);
    }
    return Total(errors);
  }

  HWY_NOINLINE bool TrySplit(std::int64_t limit) {
    ThoroughSplit trial(site_, prices_, border_, source_);
    if (!trial.Beats(limit)) return false;
    trial.Adopt(choice_);
    return true;
  }

  const Site& site_;
  const SegmentSteps& steps_;
  const Criteria& criteria_;
  const Prices& prices_;
  Precedent& choice_;
  Border border_;
  Samples source_;
  std::array<Candidate, kWholeModes> candidates_;
};

bool CodeThoroughly(const Site& site, const Prices& prices, Precedent& precedent) {
  return ThoroughSearch(site, prices, precedent).Code();
}

}  // namespace
}  // namespace dctsim::webp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dctsim::webp {

HWY_EXPORT(CodeThoroughly);

ThoroughCoder ChooseThoroughCoder(Target target) {
  return target.Select(HWY_DISPATCH_TABLE(CodeThoroughly));
}

}  // namespace dctsim::webp
#endif
