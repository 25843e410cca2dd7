// Tries a macroblock's luma as intra 4x4 or 8x8 blocks. Each predicts from the reconstruction of
// those before it, so to try them is to code them.

#if defined(DCTSIM_SRC_CODEC_H264_ENCODER_INTRA_BLOCKS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_H264_ENCODER_INTRA_BLOCKS_INL_H_
#undef DCTSIM_SRC_CODEC_H264_ENCODER_INTRA_BLOCKS_INL_H_
#else
#define DCTSIM_SRC_CODEC_H264_ENCODER_INTRA_BLOCKS_INL_H_
#endif

#include <utility>

#include "codec/h264/encoder/forward-inl.h"
#include "codec/h264/encoder/intra.h"
#include "codec/h264/standard/block_prediction-inl.h"
#include "transform/hadamard_cost-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::h264::HWY_NAMESPACE {

// What counts as a prediction's error: the sum of its absolute differences, or its HadamardCost.
enum class Measure { kAbsolute, kTransformed };

template <int N, Measure kMeasure = Measure::kAbsolute>
class IntraBlocks {
  using Predictor = BlockPredictor<N>;
  using Errors = As<std::uint64_t, typename Predictor::V>;

 public:
  // Returns the cost: the errors of the predictions, plus the weighted bits of their modes. Gives
  // up on reaching `limit`.
  HWY_NOINLINE int Try(const Site& site, int limit) {
    const Quantizer& quantizer = site.IntraQuantizer();
    PackSources(site.source);
    DrawBorders(site);
    // Small blocks fit the source better than their cost shows, and spend more on empty ones.
    int cost = quantizer.bit_weight * (N == 4 ? 24 : 4);
    coded_ = 0;
    for (int i = 0; i < kCount; ++i) {
      const Choice choice = Choose(site, i, quantizer.bit_weight);
      CodeBlock(site, quantizer, i, choice);
      cost += choice.cost;
      if (cost >= limit) return limit;
    }
    return cost;
  }

  // Codes the modes of the last try again, with a quantizer that rounds up no more readily.
  HWY_NOINLINE void Redo(const Site& site) {
    if (std::exchange(coded_, 0) == 0) return;
    for (int i = 0; i < kCount; ++i) {
      const Point corner = CornerOf(N, i);
      const BlockMode mode = modes_[corner.y + corner.x / 4];
      const Errors errors =
          PredictAll(corner, AvailableAt(site.neighbours, i))[static_cast<int>(mode)];
      CodeBlock(site, site.IntraQuantizer(), i,
                {.mode = mode, .cost = 0, .error = HalvesOf(errors).total()});
    }
  }

  HWY_INLINE void Adopt(Site& site, Macroblock& macroblock) {
    macroblock.type = N == 4 ? MacroblockType::kIntra4x4 : MacroblockType::kIntra8x8;
    macroblock.transform_8x8 = N == 8;
    macroblock.coded = coded_;
    macroblock.block_modes = modes_;
    if (coded_ != 0) CopyWords<kChromaStart>(levels_.data(), site.levels.blocks.data());
    PackRows<kMacroblockSize>(At({}), kCanvasStride, site.output->data());
  }

 private:
  static constexpr int kCount = kMacroblockSize * kMacroblockSize / (N * N);
  static constexpr std::ptrdiff_t kCanvasStride = 32;

  // With slack for a row of 4 to be read as one of 8.
  struct alignas(32) Packed : std::array<std::uint8_t, N * N + 16> {};

  struct Choice {
    BlockMode mode;
    int cost;
    int error;
  };

  // Column -1 of a row is the last byte of the row above, which no block uses.
  std::uint8_t* At(Point point) { return &canvas_[(point.y + 2) * kCanvasStride + point.x]; }

  // Modes that are not on offer are tried too, so they need something to read.
  HWY_INLINE void DrawBorders(const Site& site) {
    static constexpr Record kNoRecord;
    static constexpr Samples kNoSamples = {};
    const auto row_of = [](const Record* record) {
      return (record != nullptr ? record : &kNoRecord)->last_rows.data();
    };
    const Neighbours& neighbours = site.neighbours;
    std::memcpy(At({0, -1}), row_of(neighbours.above), 16);
    std::memcpy(At({16, -1}), row_of(neighbours.above_right), 8);
    *At({-1, -1}) = row_of(neighbours.above_left)[15];
    const Samples& left = neighbours.left != nullptr ? *site.left : kNoSamples;
    Repeat<kMacroblockSize, true>([&](int y) DCTSIM_LAMBDA {
      *At({-1, y}) = left[y * kStride + 15];
    });
  }

  static HWY_INLINE Available AvailableAt(const Neighbours& neighbours, int i) {
    static constexpr unsigned kAfterTheirUpperRight = [] {
      unsigned blocks = 0;
      for (int late = 0; late < kCount; ++late) {
        const Point corner = CornerOf(N, late);
        for (int early = 0; early < late; ++early) {
          if (CornerOf(N, early) == Point{corner.x + N, corner.y - N}) blocks |= 1U << late;
        }
      }
      return blocks;
    }();
    const Point corner = CornerOf(N, i);
    const bool left = corner.x > 0 || neighbours.left != nullptr;
    if (corner.y > 0) return {left, true, (kAfterTheirUpperRight >> i & 1) != 0};
    return {
        left, neighbours.above != nullptr,
        (corner.x + N < kMacroblockSize ? neighbours.above : neighbours.above_right) != nullptr};
  }

  // Gives each block's samples a place of their own, row by row.
  HWY_INLINE void PackSources(const Samples& source) {
    for (int y = 0; y < kMacroblockSize; y += N) {
      Vectors<PartBytes, N> rows;
      Repeat<N, true>(
          [&](int i) DCTSIM_LAMBDA { rows[i] = hn::Load(kPartBytes, &source[(y + i) * kStride]); });
      std::uint8_t* const to = &sources_[y * kStride];
      if constexpr (N == 4) {
        TransposeQuads(rows);
        Repeat<4, true>([&](int i)
                            DCTSIM_LAMBDA { hn::Store(rows[i], kPartBytes, to + i * kStride); });
      } else {
        Repeat<4, true>([&](int i) DCTSIM_LAMBDA {
          hn::Store(ZipLow<std::uint64_t>(rows[2 * i], rows[2 * i + 1]), kPartBytes,
                    to + i * kStride);
          hn::Store(ZipHigh<std::uint64_t>(rows[2 * i], rows[2 * i + 1]), kPartBytes,
                    to + (4 + i) * kStride);
        });
      }
    }
  }

  // Leaves the prediction in `to`, and returns its sums of differences.
  template <BlockMode kMode>
  static HWY_INLINE Errors ErrorsOf(const Predictor& predictor, const std::uint8_t* source,
                                    Packed& to) {
    auto sums = hn::Zero(hn::DFromV<Errors>());
    Repeat<N * N / Predictor::kAtOnce, true>([&](int i) DCTSIM_LAMBDA {
      const int first = i * Predictor::kAtOnce;
      const auto samples = predictor.template Predict<kMode>(first);
      hn::Store(samples, Predictor::kTag, &to[first]);
      sums += SumsOfDifferences(samples, hn::Load(Predictor::kTag, source + first));
    });
    return sums;
  }

  // A cost that rules a mode out, for each but the last.
  static HWY_INLINE Part Vetoes(Available available) {
    alignas(16) static constexpr auto kVetoes = [] {
      std::array<std::array<std::int16_t, 8>, 4> vetoes = {};
      for (int i = 0; i < 32; ++i) {
        const Available sides = {.left = i / 8 % 2 == 1, .above = i >= 16, .above_right = false};
        if (!sides.Offers(static_cast<BlockMode>(i % 8))) vetoes[i / 8][i % 8] = INT16_MAX;
      }
      return vetoes;
    }();
    return hn::Load(kPart, kVetoes[(available.left ? 1 : 0) + (available.above ? 2 : 0)].data());
  }

  HWY_INLINE const std::uint8_t* SourceAt(Point corner) const {
    return &sources_[corner.y * kStride + corner.x * N];
  }

  HWY_INLINE Vectors<Errors, kBlockModes> PredictAll(Point corner, Available available) {
    const Predictor predictor(At(corner), kCanvasStride, available);
    const std::uint8_t* const source = SourceAt(corner);
    Vectors<Errors, kBlockModes> errors;
    [&]<int... kModes>(std::integer_sequence<int, kModes...>) DCTSIM_LAMBDA {
      ((errors[kModes] =
            ErrorsOf<static_cast<BlockMode>(kModes)>(predictor, source, predictions_[kModes])),
       ...);
    }
    (std::make_integer_sequence<int, kBlockModes>());
    return errors;
  }

  HWY_INLINE int TransformedError(Point corner, int mode) const {
    return HadamardCost<N>([&](int y) DCTSIM_LAMBDA {
      return Widen(kPart, SourceAt(corner) + y * N) - Widen(kPart, &predictions_[mode][y * N]);
    });
  }

  HWY_INLINE Choice Choose(const Site& site, int i, int bit_weight) {
    const Point corner = CornerOf(N, i);
    const Available available = AvailableAt(site.neighbours, i);
    const Vectors<Errors, kBlockModes> errors = PredictAll(corner, available);

    // The expected mode takes one bit, and the others four. A cost carries its mode in its low
    // bits.
    const int expected = static_cast<int>(site.neighbours.PredictMode(modes_, corner));
    const auto surcharge = [&](int mode) { return mode == expected ? 0 : 3 * bit_weight; };
    if constexpr (kMeasure == Measure::kTransformed) {
      int best = available.Offers(static_cast<BlockMode>(expected))
                     ? TransformedError(corner, expected) << 4 | expected
                     : kAnyCost;
      for (int mode = 0; mode < kBlockModes; ++mode) {
        if (mode == expected || !available.Offers(static_cast<BlockMode>(mode))) continue;
        // The transform leaves no less than a quarter of the absolute differences.
        if (HalvesOf(errors[mode]).total() / 4 + surcharge(mode) > best >> 4) continue;
        best = std::min(best, (TransformedError(corner, mode) + surcharge(mode)) << 4 | mode);
      }
      return {static_cast<BlockMode>(best & 15), best >> 4, HalvesOf(errors[best & 15]).total()};
    }
    const Part surcharges =
        hn::IfThenZeroElse(hn::Iota(kPart, 0) == Eight(expected), Eight(3 * bit_weight));
    int best = LeastWithLane(
        hn::SaturatedAdd(SumOfParts(EightTotals(errors.data)), surcharges | Vetoes(available)));
    constexpr int kLast = kBlockModes - 1;
    if (available.Offers(static_cast<BlockMode>(kLast))) {
      best = std::min(best, (HalvesOf(errors[kLast]).total() + surcharge(kLast)) << 4 | kLast);
    }
    return {static_cast<BlockMode>(best & 15), (best >> 4) + bit_weight,
            (best >> 4) - surcharge(best & 15)};
  }

  HWY_INLINE void CodeBlock(const Site& site, const Quantizer& quantizer, int i,
                            const Choice& choice) {
    const Point corner = CornerOf(N, i);
    for (int y = 0; y < N; y += 4) {
      std::fill_n(&modes_[corner.y + y + corner.x / 4], N / 4, choice.mode);
    }
    const std::uint8_t* const prediction = predictions_[static_cast<int>(choice.mode)].data();

    // No coefficient can reach a level if the error is under N / 2 steps, or very nearly. In a
    // large block, the DC is nearly always the first to.
    if (choice.error >= std::max(quantizer.HalfSteps(N), N == 8 ? quantizer.TooSmallForDc(N) : 0)) {
      // A 4x4 block has its neighbour's source beside it, which is ignored.
      ForwardBlocks<N, decltype(kPart)> block;
      block.Forward(&site.source[corner.y * kStride + corner.x], prediction, N);
      block.Quantize(quantizer);
      if ((block.Coded() & 1) != 0) {
        coded_ |= BlocksAt(N, corner);
        return Reconstruct(block, quantizer, prediction, corner);
      }
    }
    for (int y = 0; y < N; ++y) std::memcpy(At({corner.x, corner.y + y}), prediction + y * N, N);
  }

  HWY_INLINE void Reconstruct(ForwardBlocks<N, decltype(kPart)>& block, const Quantizer& quantizer,
                              const std::uint8_t* prediction, Point corner) {
    std::int16_t* const levels = &levels_[corner.y * kStride + corner.x];
    if constexpr (N == 8) {
      block.StoreLevels(levels);
    } else {
      const hn::Half<decltype(kPart)> four;
      for (int u = 0; u < N; ++u) {
        hn::StoreU(hn::LowerHalf(four, block[u]), four, levels + u * kStride);
      }
    }
    block.Scale(quantizer.of_size<N>().scales);
    block.Inverse(prediction, N);
    if constexpr (N == 8) {
      block.StoreSamples(At(corner), kCanvasStride);
    } else {
      const hn::FixedTag<std::uint8_t, 4> four;
      for (int y = 0; y < N; ++y) {
        hn::StoreU(hn::DemoteTo(four, hn::LowerHalf(block[y])), four, At({corner.x, corner.y + y}));
      }
    }
  }

  alignas(32) std::array<std::uint8_t, 18 * kCanvasStride> canvas_;
  alignas(32) std::array<std::int16_t, kChromaStart> levels_;
  alignas(32) std::array<std::uint8_t, kChromaStart> sources_;
  std::array<Packed, kBlockModes> predictions_;
  std::array<BlockMode, 16> modes_;
  BlockSet coded_;
};

}  // namespace dctsim::h264::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_H264_ENCODER_INTRA_BLOCKS_INL_H_
