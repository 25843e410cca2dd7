// Codes each subblock of a macroblock's luma in the two modes that predict it best, and keeps the
// better. A vector has one subblock in each part.

#if defined(DCTSIM_SRC_CODEC_WEBP_ENCODER_QUICK_SPLIT_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_WEBP_ENCODER_QUICK_SPLIT_INL_H_
#undef DCTSIM_SRC_CODEC_WEBP_ENCODER_QUICK_SPLIT_INL_H_
#else
#define DCTSIM_SRC_CODEC_WEBP_ENCODER_QUICK_SPLIT_INL_H_
#endif

#include "codec/webp/encoder/quick_trial-inl.h"
#include "codec/webp/encoder/split-inl.h"
#include "codec/webp/standard/bits.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::webp::HWY_NAMESPACE {

class QuickSplit {
 public:
  HWY_INLINE QuickSplit(const Site& site, const Border& border, const Samples& source)
      : mode_weight_(hn::Set(kRow, static_cast<std::int16_t>(site.quantizer.mode_weight))),
        worths_(hn::OddEven(hn::Set(kWide, site.quantizer.subblock_worth),
                            hn::Set(kWide, site.quantizer.split_worth))),
        split_(site, border, source),
        site_(site),
        mode_costs_(SubblockModeCosts()) {}

  // Whether it costs less, as a squared error in 64ths plus the worth of its bits.
  HWY_INLINE bool Beats(std::int64_t limit) {
    const Quantizer& quantizer = site_.quantizer;
    const SegmentSteps steps = quantizer.steps;
    std::int64_t cost = quantizer.split_worth;
    for (const Places places : kTurns) {
      const std::array<int, kAtOnce> costs = Code(places, quantizer.subblock, steps.luma);
      cost += costs.front() + (places.front() != places.back() ? costs.back() : 0);
      if (cost >= limit) return false;
    }
    return true;
  }

  HWY_INLINE void Adopt(Samples& output) {
    split_.Adopt(site_.macroblock, output);
    if (site_.wants_levels) split_.StoreLevels(site_.levels);
  }

 private:
  static constexpr hn::Repartition<std::int32_t, decltype(kRow)> kWide = {};
  using Wide = Trial<Row>::Wide;

  template <class Each>
  static HWY_INLINE RowBytes ForEachPart(const Each& each) {
    return Joined(kRowBytes, each, 0);
  }

  // The two modes that predict best, by the sum of absolute differences and their bits. For each
  // subblock, the key of the best fills the lower half of a part, and that of the next the upper.
  HWY_INLINE Vectors<Part, kAtOnce> Shortlist(RowBytes source,
                                              const Vectors<RowBytes, kSubblockModes>& predictions,
                                              RowBytes bits) const {
    Vectors<As<std::uint64_t, RowBytes>, kSubblockModes> sums;
    Repeat<kSubblockModes, true>(
        [&](int i) DCTSIM_LAMBDA { sums[i] = SumsOfDifferences(source, predictions[i]); });
    const auto last_two = sums[8] | hn::ShiftLeft<16>(sums[9]);

    // A key is a cost of up to 11 bits, with the mode below it.
    const auto keys_of = [&](Row errors, RowBytes counts, Row modes) DCTSIM_LAMBDA {
      const Row costs = errors + Cast<std::int16_t>(hn::MulHigh(Cast<std::uint16_t>(counts),
                                                                Cast<std::uint16_t>(mode_weight_)));
      return hn::ShiftLeft<4>(hn::Min(costs, hn::Set(kRow, 2047))) | modes;
    };
    // What is no mode has all its bits set.
    alignas(16) static constexpr std::array<std::int16_t, 16> kModes = {
        0, 1, 2, 3, 4, 5, 6, 7, 8, 9, -1, -1, -1, -1, -1, -1};
    const RowBytes zero = hn::Zero(kRowBytes);
    const Row low = keys_of(EightTotals(sums.data), ZipLow<std::uint8_t>(zero, bits),
                            hn::LoadDup128(kRow, &kModes[0]));
    const Row high = keys_of(Cast<std::int16_t>(last_two + hn::Shuffle01(last_two)),
                             ZipHigh<std::uint8_t>(zero, bits), hn::LoadDup128(kRow, &kModes[8]));
    Vectors<Part, kAtOnce> modes;
    Repeat<kAtOnce, true>([&](int i) DCTSIM_LAMBDA {
      const auto least_from = [&](Part first) DCTSIM_LAMBDA {
        return first +
               Cast<std::int16_t>(Least(hn::Min(Cast<std::uint16_t>(PartOf(low, i) - first),
                                                Cast<std::uint16_t>(PartOf(high, i) - first))));
      };
      // Counted from just above itself, the best becomes the largest.
      const Part best = least_from(Eight(0));
      modes[i] = ZipLow<std::uint64_t>(best, least_from(best + Eight(1)));
    });
    return modes;
  }

  // What both modes of the shortlist cost, each in its half of a part, at either of `worths_`.
  HWY_INLINE Wide CostsOf(const Trial<Row>& trial, Wide modes, RowBytes bits) const {
    const auto of_block = [](Wide halves)
                              DCTSIM_LAMBDA { return halves + hn::Shuffle2301(halves); };
    const Wide of_modes = Cast<std::int32_t>(hn::TableLookupBytes(bits, Cast<std::uint8_t>(modes)));
    const Wide sixteenths =
        hn::ShiftLeft<4>(of_block(trial.WideBits())) + (of_modes & hn::Set(kWide, 0xFF));
    return of_block(trial.errors) + hn::ShiftRight<4>(sixteenths * worths_);
  }

  // From the lower half of each part.
  HWY_INLINE void KeepLevels(const Places& places, int y, Row levels) {
    const hn::Half<decltype(kPart)> four;
    Repeat<kAtOnce, true>([&](int i) DCTSIM_LAMBDA {
      hn::StoreU(hn::LowerHalf(four, PartOf(levels, i)), four, split_.levels[places[i]][y].data());
    });
  }

  // Of the two modes that predict a subblock best, takes the one that codes it best. Returns the
  // costs.
  HWY_INLINE std::array<int, kAtOnce> Code(const Places& places, const BlockQuantizer& quantizer,
                                           Steps steps) {
    Vectors<RowBytes, kSubblockModes> predictions;
    split_.blocks.Predict(places, predictions);
    const RowBytes source = split_.SourcesAt(places);
    const RowBytes bits = ForEachPart([&](int i) DCTSIM_LAMBDA {
      const auto above = static_cast<int>(split_.modes[places[i] - kPlacesInRow]);
      const auto left = static_cast<int>(split_.modes[places[i] - 1]);
      return hn::Load(kPartBytes, mode_costs_[above][left].data());
    });
    alignas(32) std::array<std::array<std::uint8_t, sizeof(RowBytes)>, kSubblockModes> stored;
    Repeat<kSubblockModes, true>(
        [&](int i) DCTSIM_LAMBDA { hn::Store(predictions[i], kRowBytes, stored[i].data()); });
    const Vectors<Part, kAtOnce> shortlist = Shortlist(source, predictions, bits);
    const auto predicted_by = [&](int choice) DCTSIM_LAMBDA {
      return ForEachPart([&](int i) DCTSIM_LAMBDA {
        const std::uint32_t mode =
            hn::ExtractLane(Cast<std::uint32_t>(shortlist[i]), 2 * choice) & 15;
        return hn::Load(kPartBytes, &stored[mode][sizeof(PartBytes) * i]);
      });
    };

    // The two residuals stand side by side.
    const RowBytes first = predicted_by(0);
    const RowBytes second = predicted_by(1);
    Vectors<Row, 4> v;
    Repeat<2, true>([&](int i) DCTSIM_LAMBDA {
      const auto zip = [&](RowBytes a, RowBytes b) DCTSIM_LAMBDA {
        return i == 0 ? ZipLow<std::uint32_t>(a, b) : ZipHigh<std::uint32_t>(a, b);
      };
      v[2 * i] = WeighBytes(ZipLow<std::uint8_t>(zip(source, source), zip(first, second)), 8, -8);
      v[2 * i + 1] =
          WeighBytes(ZipHigh<std::uint8_t>(zip(source, source), zip(first, second)), 8, -8);
    });
    ForwardDct(v);
    Trial<Row> trial;
    trial.Quantize(v, quantizer);
    // Of both, so that it need not wait for the choice.
    Vectors<Row, 4> residuals = ResidualsOf(v, steps);

    const Row keys = Joined(
        kRow, [&](int i) DCTSIM_LAMBDA { return shortlist[i]; }, 0);
    const Wide modes = Cast<std::int32_t>(keys) & hn::Set(kWide, 15);
    const Wide costs = CostsOf(trial, modes, bits);
    const auto second_wins = Cast<std::uint8_t>(
        hn::VecFromMask(kWide, hn::Broadcast<3>(costs) < hn::Broadcast<1>(costs)));

    static constexpr Shuffle kLowerHalf = Shuffle::From([](int i) { return i % 8; });
    const RowBytes half =
        hn::LoadDup128(kRowBytes, kLowerHalf.data()) | (second_wins & hn::Set(kRowBytes, 8));
    const auto winner_of = [&](auto both) DCTSIM_LAMBDA {
      return Cast<std::int16_t>(hn::TableLookupBytes(Cast<std::uint8_t>(both), half));
    };
    Repeat<4, true>([&](int y) DCTSIM_LAMBDA { residuals[y] = winner_of(residuals[y]); });
    const RowBytes samples =
        AddSubblocks(residuals, hn::IfThenElse(hn::MaskFromVec(second_wins), second, first));
    const Row verdicts = winner_of(hn::OddEven(modes, costs));
    std::array<int, kAtOnce> winning_costs;
    Repeat<kAtOnce, true>([&](int i) DCTSIM_LAMBDA {
      split_.blocks[places[i]] = PartOf(samples, i);
      const std::uint64_t verdict = hn::GetLane(Cast<std::uint64_t>(PartOf(verdicts, i)));
      winning_costs[i] = static_cast<int>(verdict);
      split_.modes[places[i]] = static_cast<Prediction>(verdict >> 32);
    });
    if (site_.wants_levels) {
      Repeat<4, true>([&](int y) DCTSIM_LAMBDA { KeepLevels(places, y, winner_of(v[y])); });
    }
    return winning_costs;
  }

  Row mode_weight_;
  Wide worths_;  // Of a bit, in turn: against the macroblock whole, and against the other mode.
  Split split_;
  const Site& site_;
  const ModeCosts& mode_costs_;
};

}  // namespace dctsim::webp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_WEBP_ENCODER_QUICK_SPLIT_INL_H_
