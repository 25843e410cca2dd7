// Run-length coding of all the blocks in a tile at once, keeping only the length.
//
// Positions count along the zigzag order. Those that hold zero in every lane, which are most, are
// passed over. The rest are taken four at a time, one in each byte of a lane.

#if defined(DCTSIM_SRC_MEASURE_BIT_COUNT_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_MEASURE_BIT_COUNT_INL_H_
#undef DCTSIM_SRC_MEASURE_BIT_COUNT_INL_H_
#else
#define DCTSIM_SRC_MEASURE_BIT_COUNT_INL_H_
#endif

#include <algorithm>

#include "measure/positions-inl.h"
#include "simd/parts-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

template <int N>
class BitCounter {
 public:
  static BatchBits Count(std::span<TileLevels> batch, const CodeLengths& lengths) {
    std::array<Positions, kMaxBatch> live;
    for (std::size_t i = 0; i < batch.size(); ++i) {
      live[i] = PositionFinder<N>::InAnyLane(batch[i].levels);
    }
    BitCounter counter(lengths);
    for (std::size_t i = 0; i < batch.size(); ++i) counter.AddTile(batch[i], live[i]);
    return {hn::GetLane(hn::SumOfLanes(kSums, counter.bits_)), counter.nonzero_};
  }

 private:
  // Positions are taken in stretches. In a byte, a stretch starts at kOrigin and earlier positions
  // lie below it, so runs are exact up to that length. Only blocks over 8x8 have longer ones.
  static constexpr int kStretch = std::min(N * N, 64);
  static constexpr int kOrigin = 192;
  using Positions = typename PositionFinder<N>::Positions;

  HWY_INLINE explicit BitCounter(const CodeLengths& lengths)
      : bits_(hn::Zero(kSums)), lengths_(lengths) {}

  HWY_INLINE void AddTile(TileLevels& tile, const Positions& all) {
    const Sums intra = ExpandLanes(tile.intra);
    levels_ = tile.levels;
    any_ = intra;
    keep_ = Cast<std::int16_t>(ExpandLanes(tile.counted));
    // The DC of an intra block is coded apart: it counts as a position already passed.
    last_ = hn::Set(kBytes, kOrigin - 1) - Cast<std::uint8_t>(intra);
    for (int first = 0; first < N * N; first += kStretch) {
      if (first > 0) last_ = hn::SaturatedSub(last_, hn::Set(kBytes, kStretch));
      for (std::uint64_t live = all[first / kStretch]; live != 0;) AddFour(first, live);
    }

    const auto coded = any_ != hn::Zero(kSums);
    const Bytes end = hn::Set(kBytes, kOrigin + kStretch - 1);
    const auto ends_early = Cast<std::int32_t>(last_) != Cast<std::int32_t>(end);
    bits_ += hn::IfThenElseZero(lengths_.always_ends_block ? coded : hn::And(coded, ends_early),
                                hn::Set(kSums, lengths_.end_of_block));
    tile.coded = LanesOf(kSums, coded);
  }

  // A position's levels in one half of the lanes, with the other half cleared.
  HWY_INLINE Bytes LevelsAt(int position, int half) const {
    static constexpr auto kMoves = [] {
      std::array<Shuffle, 4> all = {};
      for (int i = 0; i < 64; ++i) {
        all[i / 16][i % 16] =
            i / 2 % 2 == i / 32 ? i % 16 / 4 * 4 + i / 16 % 2 * 2 + i % 2 : Shuffle::kZero;
      }
      return all;
    }();
    const unsigned place = kZigzagPlaces<N>[position];
    return Shuffled(Cast<std::uint8_t>(LoadSlot(levels_, place / 2)), kMoves[2 * half + place % 2]);
  }

  // The sizes, up to 4, of the magnitudes at four positions, which come two and two.
  static HWY_INLINE Bytes SmallSizes(Pairs first, Pairs second) {
    static constexpr Shuffle kByLane =
        Shuffle::From([](int i) { return i / 4 * 2 + i % 4 / 2 * 8 + i % 2; });
    static constexpr Shuffle kSizes = Shuffle::From(SizeOf);
    return LookUp(kSizes, hn::Min(Shuffled(Pack(first, second), kByLane), hn::Set(kBytes, 15)));
  }

  static HWY_INLINE Bytes LookUp(const std::array<std::uint8_t, 16>& table, Bytes indices) {
    return hn::TableLookupBytes(hn::LoadDup128(kBytes, table.data()), indices);
  }

  template <int kCount>
  static HWY_INLINE Bytes ToLaterBytes(Bytes bytes) {
    return hn::BitCast(kBytes, hn::ShiftLeft<8 * kCount>(hn::BitCast(kSums, bytes)));
  }

  // Takes up to four positions out of `live`.
  HWY_INLINE void AddFour(int first, std::uint64_t& live) {
    std::uint32_t packed_positions = 0;  // Zero where there is none.
    Vectors<Bytes, 4> levels;
    Repeat<4, true>([&](int i) DCTSIM_LAMBDA {
      const int next = std::countr_zero(live | std::uint64_t{1} << (kStretch - 1));
      packed_positions |= (live != 0 ? kOrigin + next : 0U) << (8 * i);
      live &= live - 1;
      levels[i] = LevelsAt(first + next, i % 2);
    });
    const Pairs early = hn::Abs(Cast<std::int16_t>(levels[0] | levels[1])) & keep_;
    const Pairs late = hn::Abs(Cast<std::int16_t>(levels[2] | levels[3])) & keep_;
    Bytes sizes = SmallSizes(early, late);
    const Bytes positions = hn::IfThenZeroElse(
        sizes == hn::Zero(kBytes), hn::BitCast(kBytes, hn::Set(kUnsignedSums, packed_positions)));
    nonzero_ += static_cast<int>(hn::CountTrue(kBytes, positions != hn::Zero(kBytes)));
    any_ |= hn::BitCast(kSums, positions);

    // A running maximum gives each byte the last position with a level.
    Bytes latest = hn::Max(positions, ToLaterBytes<1>(positions));
    latest = hn::Max(latest, ToLaterBytes<2>(latest));
    const Bytes distances = hn::SaturatedSub(positions, hn::Max(ToLaterBytes<1>(latest), last_));
    alignas(16) static constexpr std::array<std::uint8_t, 16> kTopBytes = {
        3, 3, 3, 3, 7, 7, 7, 7, 11, 11, 11, 11, 15, 15, 15, 15};
    last_ = hn::Max(last_, hn::TableLookupBytes(latest, hn::LoadDup128(kBytes, kTopBytes.data())));

    const Bytes runs = hn::SaturatedSub(distances, hn::Set(kBytes, 1));
    const Bytes short_runs = runs & hn::Set(kBytes, 15);
    Bytes codes = hn::Zero(kBytes);
    const auto add_size = [&](int size) DCTSIM_LAMBDA {
      codes = hn::IfThenElse(sizes == hn::Set(kBytes, static_cast<std::uint8_t>(size)),
                             LookUp(lengths_.ac[size - 1], short_runs), codes);
    };
    Repeat<4, true>([&](int i) DCTSIM_LAMBDA { add_size(1 + i); });
    if (!AllZero(hn::ShiftRight<4>(early | late))) {
      sizes += SmallSizes(hn::ShiftRight<4>(early), hn::ShiftRight<4>(late)) +
               SmallSizes(hn::ShiftRight<8>(early), hn::ShiftRight<8>(late));
      sizes = hn::Min(sizes, hn::Set(kBytes, CodeLengths::kMaxAcSize));
      Repeat<CodeLengths::kMaxAcSize - 4, true>([&](int i) DCTSIM_LAMBDA { add_size(5 + i); });
    }
    const Bytes sixteens =
        Cast<std::uint8_t>(hn::ShiftRight<4>(Cast<std::uint16_t>(runs ^ short_runs)));
    bits_ +=
        hn::BitCast(kSums, hn::SumsOf8(LookUp(lengths_.long_runs, sixteens) +
                                       hn::IfThenZeroElse(distances == hn::Zero(kBytes), codes)));
  }

  Pairs keep_;  // The counted lanes.
  Bytes last_;  // The last position coded, in all four bytes.
  Sums any_;    // Nonzero in lanes that are intra or have had a level.
  Sums bits_;   // Only its total means anything.
  int nonzero_ = 0;
  const Pair* levels_ = nullptr;
  const CodeLengths& lengths_;
};

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_MEASURE_BIT_COUNT_INL_H_
