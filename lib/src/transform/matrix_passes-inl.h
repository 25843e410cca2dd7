// One pass of a transform, forward or back, as an integer matrix product on a line of each block.

#if defined(DCTSIM_SRC_TRANSFORM_MATRIX_PASSES_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_TRANSFORM_MATRIX_PASSES_INL_H_
#undef DCTSIM_SRC_TRANSFORM_MATRIX_PASSES_INL_H_
#else
#define DCTSIM_SRC_TRANSFORM_MATRIX_PASSES_INL_H_
#endif

#include "simd/operations-inl.h"
#include "transform/fixed_point.h"
#include "transform/slots.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

// Large blocks have more weights than there are registers. Knowing their values, GCC would build
// each one in a general register at every use, so this hides them: they get loaded instead.
template <int N, class Table>
HWY_INLINE const Table& WeightsOf(const Table& table) {
  return N > 8 ? *Opaque(&table) : table;
}

// A sum of zero that costs no addition.
struct Nothing {};
HWY_INLINE Sums DotAdd(Pairs a, Pairs b, Nothing /*sum*/) { return Dot(a, b); }

// A butterfly: leaves sums in the first half of the first kCount pairs, and differences in the
// second.
template <int kCount>
HWY_INLINE void Fold(Pairs* line) {
  DCTSIM_UNROLL(8)
  for (int pair = 0; pair < kCount / 2; ++pair) {
    const Pairs near = line[pair];
    const Pairs far = line[kCount - 1 - pair];
    line[pair] = near + far;
    line[kCount - 1 - pair] = near - far;
  }
}

// One forward pass. Two butterflies leave three short vectors, and each frequency is a dot product
// with one of them.
template <class Algorithm>
class Analysis {
  static constexpr int N = Algorithm::kSize;

 public:
  // The line has had its first butterfly.
  HWY_INLINE explicit Analysis(const Line<N>& folded) : folded_(folded) {
    if constexpr (N > 4) Fold<N / 4>(folded_.data);
  }

  // `start` plus frequency k, with 16 fraction bits.
  HWY_INLINE Sums Frequency(int k, int start) const {
    if constexpr (N == 8) {
      if (k % 2 == 1) return OddFrequency(k, start);
    }
    const int count = (k % 2 == 1 || N == 4) ? N / 4 : N / 8;
    const int last = k % 2 == 1 ? N / 2 - 1 : N / 4 - 1;
    const bool from_sums = k % (N == 4 ? 2 : 4) == 0;
    Sums sum = hn::Set(kSums, start);
    DCTSIM_UNROLL(8)
    for (int pair = 0; pair < count; ++pair) {
      const Pairs values = folded_[from_sums ? pair : last - pair];
      const Pairs weights = Broadcast(WeightsOf<N>(kWeights)[k][pair]);
      sum = pair == 0 && start == 0 ? Dot(values, weights) : DotAdd(values, weights, sum);
    }
    return sum;
  }

 private:
  // Frequency 1 weighs the second pair of differences as 7 does the first, and 5 as 3 does. So each
  // two have the same product with the sum of both pairs, which the compiler makes once.
  HWY_INLINE Sums OddFrequency(int k, int start) const {
    static_assert(kWeights[1][1] == kWeights[7][0] && kWeights[5][1] == kWeights[3][0]);
    const int own = k / 2 % 2;
    const Pair shared = kWeights[k][1 - own];
    return DotAdd(folded_[3 - own], Broadcast(kWeights[k][own] - shared),
                  DotAdd(folded_[2] + folded_[3], Broadcast(shared), hn::Set(kSums, start)));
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
  static constexpr int kCount = (kBand + 1) / 2;
  static constexpr bool kDirect = kBand == 2;  // One product is cheaper than a butterfly.

 public:
  // Each sample, with 16 fraction bits, is added to `start`: Sums, or Nothing.
  template <class Start>
  HWY_INLINE Synthesis(const Pairs* line, Start start) {
    if constexpr (kBand <= 4) {
      DCTSIM_UNROLL(16)
      for (int x = 0; x < (kDirect ? N : N / 2); ++x) {
        parts_[x] = DotAdd(line[0], Weight(0, x), start);
      }
    } else {
      DCTSIM_UNROLL(8)
      for (int x = 0; x < N / 4; ++x) {
        const Sums symmetric = Accumulate(line, 4, x, DotAdd(line[0], Weight(0, x), start));
        const Sums antisymmetric = Accumulate(line, 5, x, Dot(line[1], Weight(1, x)));
        parts_[x] = symmetric + antisymmetric;
        parts_[N / 2 - 1 - x] = symmetric - antisymmetric;
      }
    }
    if constexpr (!kDirect) {
      constexpr int kOdd = kBand == 4 ? 1 : 2;
      DCTSIM_UNROLL(16)
      for (int x = 0; x < N / 2; ++x) {
        const Sums first = Dot(line[kOdd], Weight(kOdd, x));
        parts_[N - 1 - x] = Accumulate(line, 3, x, Accumulate(line, 6, x, first));
      }
    }
  }

  HWY_INLINE Sums operator[](int x) const {
    if constexpr (kDirect) return parts_[x];
    return x < N / 2 ? parts_[x] + parts_[N - 1 - x] : parts_[N - 1 - x] - parts_[x];
  }

 private:
  static HWY_INLINE Pairs Weight(int pair, int x) {
    return Broadcast(WeightsOf<N>(kWeights)[pair][x]);
  }

  // Adds what every fourth pair from `first` on gives to sample x.
  static HWY_INLINE Sums Accumulate(const Pairs* line, int first, int x, Sums sum) {
    DCTSIM_UNROLL(4)
    for (int pair = first; pair < kCount; pair += 4) {
      sum = DotAdd(line[pair], Weight(pair, x), sum);
    }
    return sum;
  }

  static constexpr auto kWeights = [] {
    constexpr Basis<N> kBasis = Algorithm::MakeBasis();
    std::array<std::array<Pair, kDirect ? N : N / 2>, kCount> weights = {};
    for (int pair = 0; pair < kCount; ++pair) {
      for (int x = 0; x < std::ssize(weights[0]); ++x) {
        weights[pair][x] = {static_cast<std::int16_t>(kBasis[FrequenciesIn(kBand, pair).low][x]),
                            static_cast<std::int16_t>(kBasis[FrequenciesIn(kBand, pair).high][x])};
      }
    }
    return weights;
  }();

  // With kDirect the samples. Otherwise their even parts, and then their odd parts backwards.
  Vectors<Sums, N> parts_;
};

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_TRANSFORM_MATRIX_PASSES_INL_H_
