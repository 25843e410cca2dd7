// Runs on a tile any transform whose passes are an integer matrix product and one rounding.
//
// Inputs are scaled (ScaleBits) so that every pass rounds away exactly 16 bits. HighHalves then
// shifts two results and pairs them for the next pass in a single step.

#if defined(DCTSIM_SRC_TRANSFORM_MATRIX_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_TRANSFORM_MATRIX_INL_H_
#undef DCTSIM_SRC_TRANSFORM_MATRIX_INL_H_
#else
#define DCTSIM_SRC_TRANSFORM_MATRIX_INL_H_
#endif

#include "simd/operations-inl.h"
#include "transform/column_bound.h"
#include "transform/fixed_point.h"
#include "transform/matrix_passes-inl.h"
#include "transform/slots.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

template <class Algorithm>
class MatrixTransform {
  static constexpr int N = Algorithm::kSize;

 public:
  static constexpr int kSize = N;

  // Takes each row from source.LoadFolded(y), less Source::kLevel. Hands each slot of coefficients,
  // with kFractionBits, to quantize(slot, coefficients), and leaves the answers in `slots`. If
  // `limits` show that the last columns would all be zero, it leaves those out, and says so. A
  // source with no level may show that by itself, through SumRowsIfFlat.
  template <class Source, class Quantizer>
  static HWY_INLINE Columns Forward(const Source& source, Slots<N>& slots,
                                    const ColumnLimits& limits, const Quantizer& quantize) {
    const bool flat = ForwardFlatRows(source, slots, limits);
    if (!flat) ForwardRows(source, slots);
    const auto code_column = [&](int u) DCTSIM_LAMBDA {
      Line<N> line = CopyOfColumn(slots, u);
      Fold<N / 2>(line.data);
      const Analysis<Algorithm> column(line);
      DCTSIM_UNROLL(16)
      for (int pair = 0; pair < N / 2; ++pair) {
        const IndexPair v = FrequenciesIn(N, pair);
        const int slot = u * (N / 2) + pair;
        slots[slot] = quantize(
            slot, HighHalves(column.Frequency(v.low, kHalf), column.Frequency(v.high, kHalf)));
      }
    };
    if constexpr (N == 8) {
      const Columns columns = flat ? Columns::kOne : ColumnsNeeded(slots, limits);
      // Only a residual is likely to have less than two.
      const bool one = flat || (Source::kLevel == 0 && columns == Columns::kTwo &&
                                ColumnsAreFaint<1, 2>(slots, limits));
      if (one && ColumnsAreFaint<0, 1>(slots, limits)) return Columns::kNone;
      code_column(0);
      if (one) return Columns::kOne;
      code_column(1);
      if (columns == Columns::kTwo) return columns;
      Repeat<2, true>([&](int u) DCTSIM_LAMBDA { code_column(2 + u); });
      if (columns == Columns::kFour) return columns;
      code_column(4);
      if (columns == Columns::kFive) return columns;
      Repeat<3, true>([&](int u) DCTSIM_LAMBDA { code_column(5 + u); });
    } else {
      Repeat<N, kUnrolled>(code_column);
    }
    return Columns::kAll;
  }

  // Uses up `slots`, coefficients with ScaleBits, and hands each row of whole-number samples, plus
  // Sink::kLevel, to sink.Store(y, row). Quantization usually leaves the upper frequencies zero in
  // every lane.
  template <class Sink>
  static HWY_INLINE void Inverse(Slots<N>& slots, Columns columns, const Sink& sink) {
    if constexpr (N == 8) {
      if (columns == Columns::kTwo) return InverseOfColumns<2>(slots, sink);
      if (columns != Columns::kAll || ColumnsAreZero<5, 8>(slots)) {
        if (columns == Columns::kFour || ColumnsAreZero<4, 5>(slots)) {
          return InverseOfColumns<4>(slots, sink);
        }
        return InverseOfColumns<5>(slots, sink);
      }
    } else if constexpr (N > 8) {
      if (ColumnsAreZero<N / 2, N>(slots)) {
        if (ColumnsAreZero<N / 4, N / 2>(slots)) return InverseOfColumns<N / 4>(slots, sink);
        return InverseOfColumns<N / 2>(slots, sink);
      }
    }
    InverseOfColumns<N>(slots, sink);
  }

  // The same for 8x8 blocks that also have a last coefficient of 1 or 0, as mismatch control leaves
  // it. There are four columns at most.
  template <class Sink>
  static HWY_INLINE void InverseWithLast(Slots<N>& slots, Columns columns, const Sink& sink) {
    if (columns == Columns::kOne || (columns == Columns::kTwo && ColumnsAreZero<1, 2>(slots))) {
      return InverseOfOneAndLast(slots, sink);
    }
    if (columns == Columns::kTwo) {
      Repeat<N, true>([&](int i) DCTSIM_LAMBDA { slots[N + i] = hn::Zero(kPairs); });
    }
    InverseOfColumns<N, true>(slots, sink);
  }

 private:
  // Larger blocks would outgrow the instruction cache.
  static constexpr bool kUnrolled = N <= 8;
  static constexpr int kHalf = 1 << 15;

  static HWY_INLINE const Pairs* Column(const Slots<N>& slots, int u) {
    return &slots[u * (N / 2)];
  }

  static HWY_INLINE Line<N> CopyOfColumn(const Slots<N>& slots, int u) {
    Line<N> line;
    DCTSIM_UNROLL(16)
    for (int pair = 0; pair < N / 2; ++pair) line[pair] = Column(slots, u)[pair];
    return line;
  }

  // What each frequency of a row starts from: the level taken off, and a half, unless its weights
  // leave nothing to round.
  template <int kLevel>
  static constexpr auto kRowStarts = [] {
    constexpr Basis<N> kBasis = Algorithm::MakeBasis();
    std::array<int, N> starts = {};
    for (int u = 0; u < N; ++u) {
      bool whole = true;
      for (const int weight : kBasis[u]) {
        starts[u] -= kLevel * weight * (1 << ScaleBits(N));
        whole &= weight % (1 << (16 - ScaleBits(N))) == 0;
      }
      if (!whole) starts[u] += kHalf;
    }
    return starts;
  }();

  // Fills in the first column alone, if the source can tell that no other is needed.
  template <class Source>
  static HWY_INLINE bool ForwardFlatRows(const Source& source, Slots<N>& slots,
                                         const ColumnLimits& limits) {
    if constexpr (N == 8 && Source::kLevel == 0) {
      Line<N> sums;
      if (!source.SumRowsIfFlat(limits.unevenness, sums)) return false;
      Repeat<N / 2, true>([&](int pair) DCTSIM_LAMBDA {
        slots[pair] = hn::ShiftLeft<ScaleBits(N) + kBasisBits - 16>(sums[pair]);
      });
      return true;
    }
    return false;
  }

  template <class Source>
  static HWY_NOINLINE void ForwardRows(const Source& shared, Slots<N>& slots) {
    const Source source = shared;  // Stores cannot alias a local copy.
    // SSE4 takes more instructions, and is a tenth or more faster with this as a loop.
    Repeat<N / 2, kUnrolled && HWY_TARGET != HWY_SSE4>([&](int pair) DCTSIM_LAMBDA {
      const IndexPair y = SamplesIn(N, pair);
      const Analysis<Algorithm> low(source.LoadFolded(y.low));
      const Analysis<Algorithm> high(source.LoadFolded(y.high));
      DCTSIM_UNROLL(32)
      for (int i = 0; i < N; ++i) {
        // Those that share values come together, which frees their registers.
        const int u = N == 8 ? std::array{0, 4, 2, 6, 1, 7, 3, 5}[i] : i;
        const int start = kRowStarts<Source::kLevel>[u];
        slots[u * (N / 2) + pair] = HighHalves(low.Frequency(u, start), high.Frequency(u, start));
      }
    });
  }

  // Values stay well within +-2^14, so an energy fits.
  template <int kFirst, int kEnd>
  static HWY_INLINE bool ColumnsAreFaint(const Slots<N>& slots, const ColumnLimits& limits) {
    static_assert(ObeysEnergyLimit(Algorithm::MakeBasis()));
    Sums spare = hn::Set(kSums, -1);  // Negative while every energy is below its limit.
    Repeat<kEnd - kFirst, true>([&](int i) DCTSIM_LAMBDA {
      const Pairs* const column = Column(slots, kFirst + i);
      Sums energy = Dot(column[0], column[0]);
      DCTSIM_UNROLL(3)
      for (int pair = 1; pair < 4; ++pair) energy = DotAdd(column[pair], column[pair], energy);
      spare &= energy - hn::Set(kSums, limits.energies[kFirst + i]);
    });
    return hn::AllTrue(kSums, spare < hn::Zero(kSums));
  }

  static HWY_INLINE Columns ColumnsNeeded(const Slots<N>& slots, const ColumnLimits& limits) {
    if (!ColumnsAreFaint<5, 8>(slots, limits)) return Columns::kAll;
    if (!ColumnsAreFaint<4, 5>(slots, limits)) return Columns::kFive;
    return ColumnsAreFaint<2, 4>(slots, limits) ? Columns::kTwo : Columns::kFour;
  }

  template <int kCount>
  static HWY_INLINE Pairs AnyOf(const Pairs* first) {
    Pairs any = hn::Zero(kPairs);
    DCTSIM_UNROLL(8)
    for (int i = 0; i < kCount; i += 2) any = hn::Or3(any, first[i], first[i + 1]);
    return any;
  }

  template <int kFirst, int kEnd>
  static HWY_INLINE bool ColumnsAreZero(const Slots<N>& slots) {
    return AllZero(AnyOf<(kEnd - kFirst) * N / 2>(Column(slots, kFirst)));
  }

  // Between the inverse passes, a pair of columns keeps its N rows in the slots it came from.
  static constexpr int SlotOfRow(IndexPair u, int y) {
    return y < N / 2 ? u.low * (N / 2) + y : u.high * (N / 2) + y - N / 2;
  }

  // Column 0 adds the same to a whole row, so it can bring the level and the last rounding.
  static constexpr int BiasFor(int level) { return (2 * level + 1) << (18 - kBasisBits); }

  // Their frequencies from kBand on are zero. `bias` is added to the first one's samples.
  template <int kBand>
  static HWY_INLINE void InverseOfTwoColumns(Slots<N>& slots, IndexPair u, int bias) {
    const Synthesis<Algorithm, kBand> low(Column(slots, u.low),
                                          hn::Set(kSums, (bias << 16) + kHalf));
    const Synthesis<Algorithm, kBand> high(Column(slots, u.high), hn::Set(kSums, kHalf));
    DCTSIM_UNROLL(32)
    for (int y = 0; y < N; ++y) slots[SlotOfRow(u, y)] = HighHalves(low[y], high[y]);
  }

  // Its partner is zero.
  static HWY_INLINE void InverseOfOneColumn(Slots<N>& slots, IndexPair u, int bias) {
    const Synthesis<Algorithm, N> low(Column(slots, u.low), hn::Set(kSums, (bias << 16) + kHalf));
    DCTSIM_UNROLL(8)
    for (int y = 0; y < N; ++y) {
      slots[SlotOfRow(u, y)] =
          hn::BitCast(kPairs, hn::ShiftRight<16>(hn::BitCast(kUnsignedSums, low[y])));
    }
  }

  // Of the last pair of columns, in which only the last coefficient is not zero.
  static HWY_INLINE void InverseOfLast(Slots<N>& slots) {
    constexpr IndexPair kLast = FrequenciesIn(N, N / 2 - 1);
    static constexpr auto kWeights = Algorithm::MakeBasis()[N - 1];
    const Pairs last = slots[N * N / 2 - 1];
    Repeat<N, true>([&](int y) DCTSIM_LAMBDA {
      const Pairs weights = Broadcast({0, static_cast<std::int16_t>(kWeights[y])});
      slots[SlotOfRow(kLast, y)] =
          HighHalves(hn::Zero(kSums), DotAdd(last, weights, hn::Set(kSums, kHalf)));
    });
  }

  // Each row is then flat, but for the same ripple in all blocks that have the last coefficient.
  template <class Sink>
  static HWY_NOINLINE void InverseOfOneAndLast(const Slots<N>& slots, const Sink& shared) {
    static constexpr Basis<N> kBasis = Algorithm::MakeBasis();
    static_assert(kBasis[0][0] == 1 << kBasisBits);
    alignas(16) static constexpr auto kRipples = [] {
      std::array<std::array<std::int16_t, N>, N> ripples = {};
      for (int i = 0; i < N * N; ++i) {
        const int column = ((kBasis[N - 1][i / N] << ScaleBits(N)) + kHalf) >> 16;
        ripples[i / N][i % N] =
            static_cast<std::int16_t>(column * kBasis[N - 1][i % N] >> kBasisBits);
      }
      return ripples;
    }();
    const Sink sink = shared;
    const Synthesis<Algorithm, N> column(Column(slots, 0),
                                         hn::Set(kSums, (BiasFor(Sink::kLevel) << 16) + kHalf));
    const Sums has_last =
        hn::VecFromMask(kSums, hn::BitCast(kSums, slots[N * N / 2 - 1]) != hn::Zero(kSums));
    Repeat<N, true>([&](int y) DCTSIM_LAMBDA {
      const Pairs ripple = hn::LoadDup128(kPairs, kRipples[y].data());
      sink.StoreByBlocks(y, [&](const auto& spread) DCTSIM_LAMBDA {
        return hn::ShiftRight<19 - kBasisBits>(
            hn::SaturatedAdd(spread(column[y]), ripple & spread(has_last)));
      });
    });
  }

  // One copy serves every band of columns, so that large blocks compile sooner.
  template <int kBand>
  static HWY_NOINLINE void InverseOfTwoLongColumns(Slots<N>& slots, IndexPair u, int bias) {
    InverseOfTwoColumns<kBand>(slots, u, bias);
  }

  // The inverse of a tile whose columns from kBand on are zero. Only InverseWithLast is sparse.
  template <int kBand, bool kSparse = false, class Sink>
  static HWY_NOINLINE void InverseOfColumns(Slots<N>& slots, const Sink& shared) {
    constexpr int kCount = (kBand + 1) / 2;
    const Sink sink = shared;
    Repeat<kCount, kUnrolled>([&](int pair) DCTSIM_LAMBDA {
      const IndexPair u = FrequenciesIn(kBand, pair);
      const int bias = pair == 0 ? BiasFor(Sink::kLevel) : 0;
      if constexpr (N > 8) {  // Only a long column repays the test.
        if (AllZero(AnyOf<N / 4>(Column(slots, u.low) + N / 4) |
                    AnyOf<N / 4>(Column(slots, u.high) + N / 4))) {
          return InverseOfTwoLongColumns<N / 2>(slots, u, bias);
        }
        InverseOfTwoLongColumns<N>(slots, u, bias);
      } else if (kSparse && u.low >= 4) {
        InverseOfLast(slots);
      } else if (kSparse ? u.high < 4 : kBand % 2 == 0 || u.high < kBand) {
        InverseOfTwoColumns<N>(slots, u, bias);
      } else {
        InverseOfOneColumn(slots, u, bias);
      }
    });
    Repeat<N, kUnrolled>([&](int y) DCTSIM_LAMBDA {
      Vectors<Pairs, kCount> line;
      DCTSIM_UNROLL(16)
      for (int pair = 0; pair < kCount; ++pair) {
        line[pair] = slots[SlotOfRow(FrequenciesIn(kBand, pair), y)];
      }
      const Synthesis<Algorithm, kBand> row(line.data, Nothing{});
      Line<N> samples;
      DCTSIM_UNROLL(16)
      for (int pair = 0; pair < N / 2; ++pair) {
        const IndexPair x = SamplesIn(N, pair);
        samples[pair] = hn::ShiftRight<3>(HighHalves(row[x.low], row[x.high]));
      }
      sink.Store(y, samples);
    });
  }
};

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_TRANSFORM_MATRIX_INL_H_
