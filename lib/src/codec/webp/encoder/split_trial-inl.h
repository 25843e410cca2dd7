// Tries a macroblock's luma as sixteen subblocks. Each predicts from the reconstruction of those
// before it, so to try them is to code them. A vector has one in each part.

#if defined(DCTSIM_SRC_CODEC_WEBP_ENCODER_SPLIT_TRIAL_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_WEBP_ENCODER_SPLIT_TRIAL_INL_H_
#undef DCTSIM_SRC_CODEC_WEBP_ENCODER_SPLIT_TRIAL_INL_H_
#else
#define DCTSIM_SRC_CODEC_WEBP_ENCODER_SPLIT_TRIAL_INL_H_
#endif

#include "codec/webp/encoder/macroblock_coder.h"
#include "codec/webp/encoder/trial-inl.h"
#include "codec/webp/standard/bits.h"
#include "codec/webp/standard/prediction-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::webp::HWY_NAMESPACE {

class SplitTrial {
 public:
  HWY_INLINE SplitTrial(const Site& site, const Border& border, const Samples& source)
      : site_(site), quantizer_(site.quantizer), mode_costs_(SubblockModeCosts()), blocks_(border) {
    for (int y = 0; y < 4; ++y) {
      Vectors<PartBytes, 4> quads;
      Repeat<4, true>([&](int i) DCTSIM_LAMBDA {
        quads[i] = hn::Load(kPartBytes, &source[(4 * y + i) * kStride]);
      });
      TransposeQuads(quads);
      Repeat<4, true>([&](int x)
                          DCTSIM_LAMBDA { sources_[4 * y + x] = Shuffled(quads[x], kTransposed); });
      ModeAt({y, -1}) = site.above.seam.modes[y];
      ModeAt({-1, y}) = site.left.seam.modes[y];
    }
  }

  // Whether it costs less, as a squared error in 64ths plus the worth of its bits.
  HWY_INLINE bool Beats(std::int64_t limit) {
    std::int64_t cost = quantizer_.split_worth;
    for (const Places& places : kTurns) {
      const std::array<int, kAtOnce> costs = Code(places);
      cost += costs.front() + (places.front() != places.back() ? costs.back() : 0);
      if (cost >= limit) return false;
    }
    return true;
  }

  HWY_INLINE void Adopt(Samples& output) {
    for (int i = 0; i < 16; ++i) site_.macroblock.luma[i] = ModeAt({i % 4, i / 4});
    CopyWords<kChromaRow * kStride>(levels_.data(), site_.levels.blocks.data());
    blocks_.Store(output.data());
  }

 private:
  static constexpr int kAtOnce = std::tuple_size_v<Places>;

  using ModeBits = std::array<std::uint8_t, kSubblockModes>;
  using BestTwo = std::array<int, 2>;

  // A subblock can go beside the one that is a row up and two to the right. One that has no such
  // partner fills both parts.
  static constexpr auto kTurns = [] {
    std::array<Places, kAtOnce == 1 ? 16 : 10> turns = {};
    for (int i = 0; i < 16; ++i) {
      const Point place = {i % 4, i / 4};
      Places& turn = turns[kAtOnce == 1 ? i : place.x + 2 * place.y];
      if (place.y == 0 || place.x >= 2) turn.front() = place;
      turn.back() = place;
    }
    return turns;
  }();

  Prediction& ModeAt(Point place) { return modes_[5 * (place.y + 1) + place.x + 1]; }

  template <class Each>
  static HWY_INLINE RowBytes ForEachPart(const Each& each) {
    return Joined(kRowBytes, each, 0);
  }

  // The modes that predict best, by the sum of absolute differences and their bits.
  HWY_INLINE std::array<BestTwo, kAtOnce> Shortlist(
      RowBytes source, const Vectors<RowBytes, kSubblockModes>& predictions,
      const std::array<const ModeBits*, kAtOnce>& bits) const {
    Vectors<As<std::uint64_t, RowBytes>, kSubblockModes> sums;
    Repeat<kSubblockModes, true>(
        [&](int i) DCTSIM_LAMBDA { sums[i] = SumsOfDifferences(source, predictions[i]); });
    const auto last_two = sums[8] | hn::ShiftLeft<16>(sums[9]);
    const Row first_eight = EightTotals(sums.data);
    const Row last_eight = hn::CombineShiftRightBytes<4>(
        kRow, Cast<std::int16_t>(last_two + hn::Shuffle01(last_two)), first_eight);

    // A key is a cost of up to 11 bits, with the mode below it.
    const auto keys_of = [&](Row errors, std::int16_t first) DCTSIM_LAMBDA {
      const RowBytes counts = ForEachPart([&](int i) DCTSIM_LAMBDA {
        return ZipLow<std::uint8_t>(
            hn::Zero(kPartBytes),
            hn::ZeroExtendVector(kPartBytes, hn::LoadU(kEightBytes, &(*bits[i])[first])));
      });
      const auto weight =
          Cast<std::uint16_t>(hn::Set(kRow, static_cast<std::int16_t>(quantizer_.mode_weight)));
      const Row costs =
          errors + Cast<std::int16_t>(hn::MulHigh(Cast<std::uint16_t>(counts), weight));
      return hn::ShiftLeft<4>(hn::Min(costs, hn::Set(kRow, 2047))) |
             ((hn::Iota(kRow, 0) & hn::Set(kRow, 7)) + hn::Set(kRow, first));
    };
    const Row low = keys_of(first_eight, 0);
    const Row high = keys_of(last_eight, 2);
    std::array<BestTwo, kAtOnce> modes;
    Repeat<kAtOnce, true>([&](int i) DCTSIM_LAMBDA {
      const auto least_from = [&](Part first) DCTSIM_LAMBDA {
        return Least(hn::Min(Cast<std::uint16_t>(PartOf(low, i) - first),
                             Cast<std::uint16_t>(PartOf(high, i) - first)));
      };
      // Counted from just above itself, the best becomes the largest.
      const Part best = Cast<std::int16_t>(least_from(Eight(0)));
      const int beyond = hn::GetLane(least_from(best + Eight(1)));
      modes[i] = {hn::GetLane(best) & 15, (hn::GetLane(best) + 1 + beyond) & 15};
    });
    return modes;
  }

  // Of the two modes that predict a subblock best, takes the one that codes it best. Returns the
  // costs.
  HWY_INLINE std::array<int, kAtOnce> Code(const Places& places) {
    Vectors<RowBytes, kSubblockModes> predictions;
    blocks_.Predict(places, predictions);
    const RowBytes source =
        ForEachPart([&](int i) DCTSIM_LAMBDA { return sources_[4 * places[i].y + places[i].x]; });
    std::array<const ModeBits*, kAtOnce> bits;
    Repeat<kAtOnce, true>([&](int i) DCTSIM_LAMBDA {
      const auto [x, y] = places[i];
      bits[i] =
          &mode_costs_[static_cast<int>(ModeAt({x, y - 1}))][static_cast<int>(ModeAt({x - 1, y}))];
    });
    const std::array<BestTwo, kAtOnce> modes = Shortlist(source, predictions, bits);
    alignas(32) std::array<std::array<std::uint8_t, sizeof(RowBytes)>, kSubblockModes> stored;
    Repeat<kSubblockModes, true>(
        [&](int i) DCTSIM_LAMBDA { hn::Store(predictions[i], kRowBytes, stored[i].data()); });
    const auto predicted_by = [&](int choice) DCTSIM_LAMBDA {
      return ForEachPart([&](int i) DCTSIM_LAMBDA {
        return hn::Load(kPartBytes, &stored[modes[i][choice]][sizeof(PartBytes) * i]);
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
      v[2 * i] = WeighBytes(ZipLow<std::uint8_t>(zip(source, source), zip(first, second)), 1, -1);
      v[2 * i + 1] =
          WeighBytes(ZipHigh<std::uint8_t>(zip(source, source), zip(first, second)), 1, -1);
    });
    ForwardDct(v);
    Trial<Row> trial;
    trial.Quantize(v, quantizer_.subblock);
    // Of both, so that it need not wait for the choice.
    Vectors<Row, 4> residuals = ResidualsOf(v, quantizer_.steps.luma);
    alignas(32) std::array<int, kWidth / 2> errors;
    alignas(32) std::array<int, kWidth / 2> level_bits;
    hn::Store(trial.errors, hn::DFromV<Trial<Row>::Wide>(), errors.data());
    hn::Store(trial.WideBits(), hn::DFromV<Trial<Row>::Wide>(), level_bits.data());

    std::array<int, kAtOnce> winners;
    std::array<int, kAtOnce> costs;
    Repeat<kAtOnce, true>([&](int i) DCTSIM_LAMBDA {
      const auto cost_of = [&](int choice, int worth) {
        const int lane = 4 * i + 2 * choice;
        const std::int64_t sixteenths =
            16 * (level_bits[lane] + level_bits[lane + 1]) + (*bits[i])[modes[i][choice]];
        return errors[lane] + errors[lane + 1] + static_cast<int>(sixteenths * worth >> 4);
      };
      winners[i] =
          cost_of(1, quantizer_.subblock_worth) < cost_of(0, quantizer_.subblock_worth) ? 1 : 0;
      costs[i] = cost_of(winners[i], quantizer_.split_worth);
      ModeAt(places[i]) = static_cast<Prediction>(modes[i][winners[i]]);
    });

    static constexpr std::array kHalves = {Shuffle::From([](int i) { return i % 8; }),
                                           Shuffle::From([](int i) { return 8 + i % 8; })};
    const RowBytes halves = ForEachPart(
        [&](int i) DCTSIM_LAMBDA { return hn::Load(kPartBytes, kHalves[winners[i]].data()); });
    Repeat<4, true>([&](int y) DCTSIM_LAMBDA {
      residuals[y] =
          Cast<std::int16_t>(hn::TableLookupBytes(Cast<std::uint8_t>(residuals[y]), halves));
      v[y] = Cast<std::int16_t>(hn::TableLookupBytes(Cast<std::uint8_t>(v[y]), halves));
    });
    const RowBytes samples = AddSubblocks(
        residuals, hn::IfThenElse(hn::TestBit(halves, hn::Set(kRowBytes, 8)), second, first));
    Repeat<kAtOnce, true>([&](int i) DCTSIM_LAMBDA {
      blocks_.At(places[i].x, places[i].y) = PartOf(samples, i);
      std::int16_t* const levels = &levels_[4 * (places[i].y * kStride + places[i].x)];
      const hn::Half<decltype(kPart)> four;
      Repeat<4, true>([&](int y) DCTSIM_LAMBDA {
        hn::StoreU(hn::LowerHalf(four, PartOf(v[y], i)), four, levels + y * kStride);
      });
    });
    return costs;
  }

  const Site& site_;
  const Quantizer& quantizer_;
  const ModeCosts& mode_costs_;
  Subblocks blocks_;
  Vectors<PartBytes, 16> sources_;    // By columns.
  std::array<Prediction, 25> modes_;  // With a row above and a column to the left.
  std::array<std::int16_t, kChromaRow * kStride> levels_;
};

}  // namespace dctsim::webp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_WEBP_ENCODER_SPLIT_TRIAL_INL_H_
