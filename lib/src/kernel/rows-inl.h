// Moves one row of every block in a tile between memory and lanes.

#if defined(DCTSIM_SRC_KERNEL_ROWS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_KERNEL_ROWS_INL_H_
#undef DCTSIM_SRC_KERNEL_ROWS_INL_H_
#else
#define DCTSIM_SRC_KERNEL_ROWS_INL_H_
#endif

#include "kernel/tile.h"
#include "simd/parts-inl.h"
#include "transform/fixed_point.h"
#include "transform/matrix_passes-inl.h"
#include "transform/slots.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

template <int N>
class BlockRows {
 public:
  // Paired as SamplesIn says.
  static HWY_INLINE Line<N> Load(const std::uint8_t* row, std::ptrdiff_t stride) {
    const Quads quads = LoadQuads<false>(row, stride);
    Line<N> line;
    DCTSIM_UNROLL(16)
    for (int pair = 0; pair < N / 2; ++pair) {
      line[pair] =
          hn::BitCast(kPairs, Shuffled(hn::BitCast(kBytes, quads[pair / 2]), kWiden[pair]));
    }
    return line;
  }

  // Fold(Load(...)), with ScaleBits. With each sample beside its mirror image, one multiplication
  // widens, scales and folds.
  static HWY_INLINE Line<N> LoadFolded(const std::uint8_t* row, std::ptrdiff_t stride) {
    Line<N> line;
    if constexpr (N <= 16) {
      constexpr int kScale = 1 << ScaleBits(N);
      const Quads quads = LoadQuads<true>(row, stride);
      DCTSIM_UNROLL(4)
      for (int pair = 0; pair < N / 4; ++pair) {
        const Bytes mirrored = hn::BitCast(kBytes, quads[pair]);
        line[pair] = WeighBytes(mirrored, kScale, kScale);
        line[N / 2 - 1 - pair] = WeighBytes(mirrored, kScale, -kScale);
      }
    } else {
      line = Load(row, stride);
      DCTSIM_UNROLL(16)
      for (int pair = 0; pair < N / 2; ++pair) line[pair] = hn::ShiftLeft<ScaleBits(N)>(line[pair]);
      Fold<N / 2>(line.data);
    }
    return line;
  }

  // Saturates.
  static HWY_INLINE void Store(const Line<N>& line, std::uint8_t* row, std::ptrdiff_t stride) {
    Quads quads;
    DCTSIM_UNROLL(8)
    for (int i = 0; i < kQuads; ++i) {
      quads[i] = hn::BitCast(kSums, Shuffled(Pack(line[2 * i], line[2 * i + 1]), kJoin[i]));
    }
    if constexpr (N == 8) {
      const Sums even = quads[0];
      quads[0] = hn::InterleaveLower(kSums, even, quads[1]);
      quads[1] = hn::InterleaveUpper(kSums, even, quads[1]);
    } else {
      DCTSIM_UNROLL(3)
      for (int round = 1; round < kQuads; round *= 2) quads = Collect(quads);
    }
    DCTSIM_UNROLL(8)
    for (int i = 0; i < kQuads; ++i) {
      hn::StoreU(hn::BitCast(kBytes, quads[i]), kBytes, row + Offset(i, stride));
    }
  }

 private:
  // A row is N / 4 quads of samples, and the tile's rows fill as many vectors.
  static constexpr int kQuads = N / 4;
  using Quads = Vectors<Sums, kQuads>;

  static HWY_INLINE std::ptrdiff_t Offset(std::ptrdiff_t vector, std::ptrdiff_t stride) {
    constexpr int kVectorsAcross = ShapeOf(N, kLanes).width() / kVectorBytes;
    return vector / kVectorsAcross * N * stride + vector % kVectorsAcross * kVectorBytes;
  }

  // Vector i gets quad i of every block, after kMirror if that is asked for.
  template <bool kMirrored>
  static HWY_INLINE Quads LoadQuads(const std::uint8_t* row, std::ptrdiff_t stride) {
    Quads quads;
    DCTSIM_UNROLL(8)
    for (int i = 0; i < kQuads; ++i) {
      const Bytes bytes = hn::LoadU(kBytes, row + Offset(i, stride));
      quads[i] = hn::BitCast(kSums, kMirrored ? Shuffled(bytes, kMirror) : bytes);
    }
    if constexpr (N == 8) {
      const auto [even, odd] = UnzipParts(quads[0], quads[1]);
      quads[0] = even;
      quads[1] = odd;
    } else {
      DCTSIM_UNROLL(3)
      for (int round = 1; round < kQuads; round *= 2) quads = Deal(quads);
    }
    return quads;
  }

  // After log2(kQuads) rounds of this, vector i holds quad i of every block.
  static HWY_INLINE Quads Deal(const Quads& from) {
    Quads to;
    DCTSIM_UNROLL(4)
    for (int i = 0; i < kQuads / 2; ++i) {
      const auto [even, odd] = Unzip(from[2 * i], from[2 * i + 1]);
      to[i] = even;
      to[kQuads / 2 + i] = odd;
    }
    return to;
  }

  // Undoes one round of Deal.
  static HWY_INLINE Quads Collect(const Quads& from) {
    Quads to;
    DCTSIM_UNROLL(4)
    for (int i = 0; i < kQuads / 2; ++i) {
      const auto [first, second] = Zip(from[i], from[kQuads / 2 + i]);
      to[2 * i] = first;
      to[2 * i + 1] = second;
    }
    return to;
  }

  // Makes quad i of the samples in pair i, each followed by its mirror image.
  static constexpr Shuffle kMirror = Shuffle::From([](int i) {
    const IndexPair pair = SamplesIn(N, i % N / 4);
    const int x = i % 4 < 2 ? pair.low : pair.high;
    return i / N * N + (i % 2 == 0 ? x : N - 1 - x);
  });

  // For each pair, the shuffle that takes it from its quad.
  static constexpr auto kWiden = [] {
    std::array<Shuffle, N / 2> all = {};
    for (int pair = 0; pair < N / 2; ++pair) {
      all[pair].fill(Shuffle::kZero);
      for (int lane = 0; lane < 16; lane += 4) {
        all[pair][lane] = static_cast<std::uint8_t>(lane + SamplesIn(N, pair).low % 4);
        all[pair][lane + 2] = static_cast<std::uint8_t>(lane + SamplesIn(N, pair).high % 4);
      }
    }
    return all;
  }();

  // For each quad, the shuffle that assembles it from its two narrowed pairs.
  static constexpr auto kJoin = [] {
    std::array<Shuffle, kQuads> all = {};
    for (int pair = 0; pair < N / 2; ++pair) {
      for (int lane = 0; lane < 16; lane += 4) {
        const int from = pair % 2 * 8 + lane / 2;
        all[pair / 2][lane + SamplesIn(N, pair).low % 4] = static_cast<std::uint8_t>(from);
        all[pair / 2][lane + SamplesIn(N, pair).high % 4] = static_cast<std::uint8_t>(from + 1);
      }
    }
    return all;
  }();
};

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_KERNEL_ROWS_INL_H_
