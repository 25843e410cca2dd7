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
#include "transform/slots.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

// Large blocks have more weights than there are registers. Knowing their values, GCC would build
// each one in a general register at every use, so this hides them: they get loaded instead.
template <int N, class Table>
HWY_INLINE const Table& WeightsOf(const Table& table) {
  const Table* address = &table;
  if constexpr (N > 8) asm("" : "+r"(address));
  return *address;
}

// One forward pass. Two butterflies leave three short vectors, and each frequency is a dot product
// with one of them.
template <class Algorithm>
class Analysis {
  static constexpr int N = Algorithm::kSize;

 public:
  HWY_INLINE explicit Analysis(const Pairs* line) {
    Fold<N / 2>(line);
    if constexpr (N > 4) Fold<N / 4>(folded_.data);
  }

  // Frequency k, rounded, in the high 16 bits.
  HWY_INLINE Sums operator[](int k) const {
    const int count = (k % 2 == 1 || N == 4) ? N / 4 : N / 8;
    const int last = k % 2 == 1 ? N / 2 - 1 : N / 4 - 1;
    const bool from_sums = k % (N == 4 ? 2 : 4) == 0;
    Sums sum = hn::Set(kSums, 1 << 15);
    HWY_UNROLL(8)
    for (int pair = 0; pair < count; ++pair) {
      sum = DotAdd(folded_[from_sums ? pair : last - pair],
                   Broadcast(WeightsOf<N>(kWeights)[k][pair]), sum);
    }
    return sum;
  }

 private:
  // Leaves sums in the first half of the first kCount pairs, and differences in the second.
  template <int kCount>
  HWY_INLINE void Fold(const Pairs* line) {
    HWY_UNROLL(8)
    for (int pair = 0; pair < kCount / 2; ++pair) {
      const Pairs near = line[pair];
      const Pairs far = line[kCount - 1 - pair];
      folded_[pair] = near + far;
      folded_[kCount - 1 - pair] = near - far;
    }
  }

  static constexpr auto kWeights = [] {
    constexpr Basis<N> kBasis = Algorithm::MakeBasis();
    std::array<std::array<Pair, N / 4>, N> weights = {};
    for (int k = 0; k < N; ++k) {
      for (int pair = 0; pair < N / 4; ++pair) {
        weights[k][pair] = {static_cast<std::int16_t>(kBasis[k][SamplesIn(N, pair).low]),
                            static_cast<std::int16_t>(kBasis[k][SamplesIn(N, pair).high])};
      }
    }
    return weights;
  }();

  Line<N> folded_;
};

// One inverse pass, from the lowest kBand frequencies, paired as FrequenciesIn(kBand) says.
template <class Algorithm, int kBand>
class Synthesis {
  static constexpr int N = Algorithm::kSize;

 public:
  HWY_INLINE Synthesis(const Pairs* line, Sums rounding) {
    if constexpr (kBand == 4) {
      HWY_UNROLL(16)
      for (int x = 0; x < N / 2; ++x) {
        even_[x] = DotAdd(line[0], Weight(0, x), rounding);
        odd_[x] = Dot(line[1], Weight(1, x));
      }
    } else {
      HWY_UNROLL(8)
      for (int x = 0; x < N / 4; ++x) {
        const Sums symmetric = Accumulate(line, 0, x, rounding);
        const Sums antisymmetric = Accumulate(line, 5, x, Dot(line[1], Weight(1, x)));
        even_[x] = symmetric + antisymmetric;
        even_[N / 2 - 1 - x] = symmetric - antisymmetric;
      }
      HWY_UNROLL(16)
      for (int x = 0; x < N / 2; ++x) {
        odd_[x] = Accumulate(line, 3, x, Accumulate(line, 6, x, Dot(line[2], Weight(2, x))));
      }
    }
  }

  HWY_INLINE Sums operator[](int x) const {
    return x < N / 2 ? even_[x] + odd_[x] : even_[N - 1 - x] - odd_[N - 1 - x];
  }

 private:
  static HWY_INLINE Pairs Weight(int pair, int x) {
    return Broadcast(WeightsOf<N>(kWeights)[pair][x]);
  }

  // Adds what every fourth pair from `first` on gives to sample x.
  static HWY_INLINE Sums Accumulate(const Pairs* line, int first, int x, Sums sum) {
    HWY_UNROLL(4)
    for (int pair = first; pair < kBand / 2; pair += 4) {
      sum = DotAdd(line[pair], Weight(pair, x), sum);
    }
    return sum;
  }

  static constexpr auto kWeights = [] {
    constexpr Basis<N> kBasis = Algorithm::MakeBasis();
    std::array<std::array<Pair, N / 2>, kBand / 2> weights = {};
    for (int pair = 0; pair < kBand / 2; ++pair) {
      for (int x = 0; x < N / 2; ++x) {
        weights[pair][x] = {static_cast<std::int16_t>(kBasis[FrequenciesIn(kBand, pair).low][x]),
                            static_cast<std::int16_t>(kBasis[FrequenciesIn(kBand, pair).high][x])};
      }
    }
    return weights;
  }();

  Vectors<Sums, N / 2> even_;
  Vectors<Sums, N / 2> odd_;
};

template <class Algorithm>
class MatrixTransform {
  static constexpr int N = Algorithm::kSize;

 public:
  static constexpr int kSize = N;

  // Takes each row from source.Load(y), with ScaleBits. Hands each slot of coefficients, with
  // kFractionBits, to quantize(slot, coefficients), and leaves the answers in `slots`. If `limits`
  // show that the upper half of the columns would all be zero, it leaves those out, and says so.
  template <class Source, class Quantizer>
  static HWY_INLINE Columns Forward(const Source& source, Slots<N>& slots,
                                    const ColumnLimits& limits, const Quantizer& quantize) {
    ForwardRows(source, slots);
    const auto code_column = [&](int u) DCTSIM_LAMBDA {
      const Analysis<Algorithm> column(Column(slots, u));
      HWY_UNROLL(16)
      for (int pair = 0; pair < N / 2; ++pair) {
        const IndexPair v = FrequenciesIn(N, pair);
        const int slot = u * (N / 2) + pair;
        slots[slot] = quantize(slot, HighHalves(column[v.low], column[v.high]));
      }
    };
    if constexpr (N == 8) {
      // Tested first, so that the branch is settled by the time that it matters.
      const bool faint = UpperColumnsAreFaint(slots, limits);
      Repeat<4, true>(code_column);
      if (faint) return Columns::kLowerHalf;
      Repeat<4, true>([&](int u) DCTSIM_LAMBDA { code_column(4 + u); });
    } else {
      Repeat<N, kUnrolled>(code_column);
    }
    return Columns::kAll;
  }

  // Uses up `slots`, coefficients with ScaleBits, and hands each row of whole-number samples to
  // sink.Store(y, row). Quantization usually leaves the upper frequencies zero in every lane.
  template <class Sink>
  static HWY_INLINE void Inverse(Slots<N>& slots, Columns columns, const Sink& sink) {
    if constexpr (N > 4) {
      if (columns == Columns::kLowerHalf || ColumnsAreZero<N / 2, N>(slots)) {
        if constexpr (N > 8) {
          if (ColumnsAreZero<N / 4, N / 2>(slots)) return InverseOfColumns<N / 4>(slots, sink);
        }
        return InverseOfColumns<N / 2>(slots, sink);
      }
    }
    InverseOfColumns<N>(slots, sink);
  }

 private:
  // Larger blocks would outgrow the instruction cache.
  static constexpr bool kUnrolled = N <= 8;

  static HWY_INLINE const Pairs* Column(const Slots<N>& slots, int u) {
    return &slots[u * (N / 2)];
  }

  template <class Source>
  static HWY_NOINLINE void ForwardRows(const Source& shared, Slots<N>& slots) {
    const Source source = shared;  // Stores cannot alias a local copy.
    Repeat<N / 2, kUnrolled>([&](int pair) DCTSIM_LAMBDA {
      const IndexPair y = SamplesIn(N, pair);
      const Analysis<Algorithm> low(source.Load(y.low).data);
      const Analysis<Algorithm> high(source.Load(y.high).data);
      HWY_UNROLL(32)
      for (int u = 0; u < N; ++u) slots[u * (N / 2) + pair] = HighHalves(low[u], high[u]);
    });
  }

  // Values stay well within +-2^14, so an energy fits.
  static HWY_INLINE bool UpperColumnsAreFaint(const Slots<N>& slots, const ColumnLimits& limits) {
    static_assert(ObeysEnergyLimit(Algorithm::MakeBasis()));
    Sums spare = hn::Set(kSums, -1);  // Negative while every energy is below its limit.
    Repeat<4, true>([&](int i) DCTSIM_LAMBDA {
      const Pairs* const column = Column(slots, 4 + i);
      Sums energy = Dot(column[0], column[0]);
      HWY_UNROLL(3)
      for (int pair = 1; pair < 4; ++pair) energy = DotAdd(column[pair], column[pair], energy);
      spare &= energy - hn::Set(kSums, limits[4 + i]);
    });
    return hn::AllTrue(kSums, spare < hn::Zero(kSums));
  }

  template <int kCount>
  static HWY_INLINE Pairs AnyOf(const Pairs* first) {
    Pairs any = hn::Zero(kPairs);
    HWY_UNROLL(8)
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

  // Their frequencies from kBand on are zero.
  template <int kBand>
  static HWY_INLINE void InverseOfTwoColumns(Slots<N>& slots, IndexPair u) {
    const Synthesis<Algorithm, kBand> low(Column(slots, u.low), hn::Set(kSums, 1 << 15));
    const Synthesis<Algorithm, kBand> high(Column(slots, u.high), hn::Set(kSums, 1 << 15));
    HWY_UNROLL(32)
    for (int y = 0; y < N; ++y) slots[SlotOfRow(u, y)] = HighHalves(low[y], high[y]);
  }

  // One copy serves every band of columns, so that large blocks compile sooner.
  template <int kBand>
  static HWY_NOINLINE void InverseOfTwoLongColumns(Slots<N>& slots, IndexPair u) {
    InverseOfTwoColumns<kBand>(slots, u);
  }

  // The inverse of a tile whose columns from kBand on are zero.
  template <int kBand, class Sink>
  static HWY_NOINLINE void InverseOfColumns(Slots<N>& slots, const Sink& shared) {
    const Sink sink = shared;
    Repeat<kBand / 2, kUnrolled>([&](int pair) DCTSIM_LAMBDA {
      const IndexPair u = FrequenciesIn(kBand, pair);
      if constexpr (N > 8) {  // Only a long column repays the test.
        if (AllZero(AnyOf<N / 4>(Column(slots, u.low) + N / 4) |
                    AnyOf<N / 4>(Column(slots, u.high) + N / 4))) {
          return InverseOfTwoLongColumns<N / 2>(slots, u);
        }
        InverseOfTwoLongColumns<N>(slots, u);
      } else {
        InverseOfTwoColumns<N>(slots, u);
      }
    });
    Repeat<N, kUnrolled>([&](int y) DCTSIM_LAMBDA {
      Line<kBand> line;
      HWY_UNROLL(16)
      for (int pair = 0; pair < kBand / 2; ++pair) {
        line[pair] = slots[SlotOfRow(FrequenciesIn(kBand, pair), y)];
      }
      const Synthesis<Algorithm, kBand> row(line.data, hn::Set(kSums, 1 << 18));
      Line<N> samples;
      HWY_UNROLL(16)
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
