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
#include "transform/slots.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

template <int N>
class BlockRows {
 public:
  // Returns (sample - 128) << ScaleBits(N), paired as SamplesIn says.
  static HWY_INLINE Line<N> Load(const std::uint8_t* row, std::ptrdiff_t stride) {
    Quads quads;
    HWY_UNROLL(8)
    for (int i = 0; i < kQuads; ++i) {
      quads[i] = hn::BitCast(kSums, FlipSign(hn::LoadU(kBytes, row + Offset(i, stride))));
    }
    if constexpr (N == 8) {
      const auto [even, odd] = UnzipParts(quads[0], quads[1]);
      quads[0] = even;
      quads[1] = odd;
    } else {
      HWY_UNROLL(3)
      for (int round = 1; round < kQuads; round *= 2) quads = Deal(quads);
    }
    Line<N> line;
    HWY_UNROLL(16)
    for (int pair = 0; pair < N / 2; ++pair) {
      // A sample lands in the high byte, so one shift both extends its sign and scales it.
      const Bytes wide = Shuffled(hn::BitCast(kBytes, quads[pair / 2]), kWiden[pair]);
      line[pair] = hn::ShiftRight<8 - ScaleBits(N)>(hn::BitCast(kPairs, wide));
    }
    return line;
  }

  // Takes sample - 128, not scaled, and saturates it.
  static HWY_INLINE void Store(const Line<N>& line, std::uint8_t* row, std::ptrdiff_t stride) {
    Quads quads;
    HWY_UNROLL(8)
    for (int i = 0; i < kQuads; ++i) {
      quads[i] = hn::BitCast(kSums, Shuffled(Narrow(line[2 * i], line[2 * i + 1]), kJoin[i]));
    }
    if constexpr (N == 8) {
      const Sums even = quads[0];
      quads[0] = hn::InterleaveLower(kSums, even, quads[1]);
      quads[1] = hn::InterleaveUpper(kSums, even, quads[1]);
    } else {
      HWY_UNROLL(3)
      for (int round = 1; round < kQuads; round *= 2) quads = Collect(quads);
    }
    HWY_UNROLL(8)
    for (int i = 0; i < kQuads; ++i) {
      hn::StoreU(FlipSign(hn::BitCast(kBytes, quads[i])), kBytes, row + Offset(i, stride));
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

  static HWY_INLINE Bytes FlipSign(Bytes bytes) { return bytes ^ hn::Set(kBytes, 0x80); }

  // After log2(kQuads) rounds of this, vector i holds quad i of every block.
  static HWY_INLINE Quads Deal(const Quads& from) {
    Quads to;
    HWY_UNROLL(4)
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
    HWY_UNROLL(4)
    for (int i = 0; i < kQuads / 2; ++i) {
      const auto [first, second] = Zip(from[i], from[kQuads / 2 + i]);
      to[2 * i] = first;
      to[2 * i + 1] = second;
    }
    return to;
  }

  // For each pair, the shuffle that takes it from its quad.
  static constexpr auto kWiden = [] {
    std::array<Shuffle, N / 2> all = {};
    for (int pair = 0; pair < N / 2; ++pair) {
      all[pair].fill(Shuffle::kZero);
      for (int lane = 0; lane < 16; lane += 4) {
        all[pair][lane + 1] = static_cast<std::uint8_t>(lane + SamplesIn(N, pair).low % 4);
        all[pair][lane + 3] = static_cast<std::uint8_t>(lane + SamplesIn(N, pair).high % 4);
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
