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

#include "measure/tile_cost.h"
#include "quantize/zigzag.h"
#include "simd/lanes-inl.h"
#include "transform/slots.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

template <int N>
class BitCounter {
 public:
  static TileBits Count(const Tile& tile, LaneSet lanes, const CodeLengths& lengths) {
    const Sums counted = ExpandLanes(lanes);
    const Sums intra = ExpandLanes(lanes & tile.codings.intra);
    BitCounter counter(tile.levels, counted, intra, lengths);
    for (int first = 0; first < N * N; first += kStretch) {
      if (first > 0) counter.last_ = hn::SaturatedSub(counter.last_, hn::Set(kBytes, kStretch));
      std::uint64_t live = LivePositions(tile.levels, first);
      while (live != 0) counter.AddFour(first, live);
    }

    const Sums zero = hn::Zero(kSums);
    const auto coded = (intra | counter.any_) != zero;
    const Bytes end = hn::Set(kBytes, kOrigin + kStretch - 1);
    const auto ends_early = hn::BitCast(kSums, counter.last_) != hn::BitCast(kSums, end);
    const Sums end_bits =
        hn::IfThenElseZero(lengths.always_ends_block ? coded : hn::And(coded, ends_early),
                           hn::Set(kSums, lengths.end_of_block));
    std::array<std::uint8_t, 8> coded_bits = {};
    hn::StoreMaskBits(kSums, coded, coded_bits.data());
    return {hn::GetLane(hn::SumOfLanes(kSums, counter.bits_ + end_bits)), counter.nonzero_,
            static_cast<LaneSet>(coded_bits[0] | coded_bits[1] << 8)};
  }

 private:
  // Positions are taken in stretches. In a byte, a stretch starts at kOrigin and earlier positions
  // lie below it, so runs are exact up to that length. Only blocks over 8x8 have longer ones.
  static constexpr int kStretch = std::min(N * N, 64);
  static constexpr int kOrigin = 192;

  // The DC of an intra block is coded apart: it counts as a position already passed.
  HWY_INLINE BitCounter(const Pair* levels, Sums counted, Sums intra, const CodeLengths& lengths)
      : keep_(hn::ShiftLeft<16>(counted)),
        last_(hn::Set(kBytes, kOrigin - 1) - hn::BitCast(kBytes, intra)),
        any_(hn::Zero(kSums)),
        bits_(hn::Zero(kSums)),
        levels_(levels),
        lengths_(lengths) {}

  // A bit for each position in a stretch at which some lane has a level.
  static HWY_INLINE std::uint64_t LivePositions(const Pair* levels, int first) {
    std::uint64_t live = 0;
    Repeat<kStretch / 16, true>([&](int quarter) DCTSIM_LAMBDA {
      const int from = first + 16 * quarter;
      if (quarter > 1 && NoneLive(levels, from)) return;
      Sums found = hn::Zero(kSums);
      Repeat<16, true>([&](int i) DCTSIM_LAMBDA {
        found |= hn::IfThenElseZero(LevelInPlace(levels, from + i) != hn::Zero(kSums),
                                    hn::Set(kSums, 1 << i));
      });
      live |= std::uint64_t{OrOfLanes(kUnsignedSums, hn::BitCast(kUnsignedSums, found))}
              << (16 * quarter);
    });
    return live;
  }

  static HWY_INLINE bool NoneLive(const Pair* levels, int from) {
    Sums any = hn::Zero(kSums);
    Repeat<16, true>([&](int i) DCTSIM_LAMBDA { any |= LevelInPlace(levels, from + i); });
    return AllZero(hn::BitCast(kPairs, any));
  }

  // A position's slot, with the other half cleared.
  static HWY_INLINE Sums LevelInPlace(const Pair* levels, int position) {
    const int place = kPlaces[position];
    return hn::BitCast(kSums, LoadSlot(levels, place / 2)) &
           hn::Set(kSums, place % 2 == 0 ? 0xFFFF : ~0xFFFF);
  }

  template <class Tag>
  static HWY_INLINE std::uint32_t OrOfLanes(Tag tag, hn::Vec<Tag> values) {
    if constexpr (hn::MaxLanes(tag) == 1) {
      return hn::GetLane(values);
    } else {
      const hn::Half<Tag> half;
      return OrOfLanes(half, hn::LowerHalf(half, values) | hn::UpperHalf(half, values));
    }
  }

  // The exponent of a position's level times 2^16, as a float: its size plus 142, or 0 for zero.
  // It is returned in the top byte.
  HWY_INLINE Sums Exponent(int position) const {
    const int place = kPlaces[position];
    const Sums pairs = hn::BitCast(kSums, LoadSlot(levels_, place / 2));
    const Sums level = hn::ShiftLeftSame(pairs, place % 2 == 0 ? 16 : 0) & keep_;
    const Sums bits =
        hn::BitCast(kSums, hn::ConvertTo(hn::RebindToFloat<decltype(kSums)>(), level));
    return bits + bits;
  }

  template <int kCount>
  static HWY_INLINE Bytes ToLaterBytes(Bytes bytes) {
    return hn::BitCast(kBytes, hn::ShiftLeft<8 * kCount>(hn::BitCast(kSums, bytes)));
  }

  // Takes up to four positions out of `live`.
  HWY_INLINE void AddFour(int first, std::uint64_t& live) {
    std::uint32_t packed_positions = 0;  // Zero where there is none.
    Sums exponents = hn::Zero(kSums);
    Repeat<4, true>([&](int i) DCTSIM_LAMBDA {
      const int next = std::countr_zero(live | std::uint64_t{1} << (kStretch - 1));
      packed_positions |= (live != 0 ? kOrigin + next : 0U) << (8 * i);
      live &= live - 1;
      exponents = hn::BitCast(kSums, hn::ShiftRight<8>(hn::BitCast(kUnsignedSums, exponents))) |
                  (Exponent(first + next) & hn::Set(kSums, ~0xFFFFFF));
    });
    const Bytes all_sizes = hn::SaturatedSub(hn::BitCast(kBytes, exponents), hn::Set(kBytes, 142));
    const Bytes positions =
        hn::IfThenZeroElse(all_sizes == hn::Zero(kBytes),
                           hn::BitCast(kBytes, hn::Set(kUnsignedSums, packed_positions)));
    nonzero_ += static_cast<int>(hn::CountTrue(kBytes, positions != hn::Zero(kBytes)));
    any_ |= hn::BitCast(kSums, positions);

    // A running maximum gives each byte the last position with a level.
    Bytes latest = hn::Max(positions, ToLaterBytes<1>(positions));
    latest = hn::Max(latest, ToLaterBytes<2>(latest));
    const Bytes distances = hn::SaturatedSub(positions, hn::Max(ToLaterBytes<1>(latest), last_));
    alignas(16) static constexpr std::array<std::uint8_t, 16> kTopBytes = {
        3, 3, 3, 3, 7, 7, 7, 7, 11, 11, 11, 11, 15, 15, 15, 15};
    last_ = hn::Max(last_, hn::TableLookupBytes(latest, hn::LoadDup128(kBytes, kTopBytes.data())));

    AddCodes(hn::IfThenZeroElse(distances == hn::Zero(kBytes), all_sizes),
             hn::SaturatedSub(distances, hn::Set(kBytes, 1)));
  }

  // A size of zero has no code.
  HWY_INLINE void AddCodes(Bytes sizes, Bytes runs) {
    const auto look_up = [](const CodeLengths::ByRun& table, Bytes indices) DCTSIM_LAMBDA {
      return hn::TableLookupBytes(hn::LoadDup128(kBytes, table.data()),
                                  indices & hn::Set(kBytes, 15));
    };
    sizes = hn::Min(sizes, hn::Set(kBytes, CodeLengths::kMaxAcSize));
    Bytes bits = look_up(lengths_.long_runs,
                         hn::BitCast(kBytes, hn::ShiftRight<4>(hn::BitCast(kUnsignedPairs, runs))));
    Bytes codes = hn::Zero(kBytes);
    const auto add_size = [&](int i) DCTSIM_LAMBDA {
      codes = hn::IfThenElse(sizes == hn::Set(kBytes, static_cast<std::uint8_t>(i + 1)),
                             look_up(lengths_.ac[i], runs), codes);
    };
    constexpr int kUsualSizes = 4;
    Repeat<kUsualSizes, true>(add_size);
    if (!AllZero(hn::BitCast(kPairs, hn::SaturatedSub(sizes, hn::Set(kBytes, kUsualSizes))))) {
      Repeat<CodeLengths::kMaxAcSize - kUsualSizes, true>(
          [&](int i) DCTSIM_LAMBDA { add_size(kUsualSizes + i); });
    }
    bits_ += hn::BitCast(kSums, hn::SumsOf8(bits + codes));
  }

  // For each position, its place: twice its slot, plus one if it is the high half.
  static constexpr auto kPlaces = [] {
    std::array<std::uint16_t, N* N> of_index = {};
    for (int slot = 0; slot < N * N / 2; ++slot) {
      of_index[CoefficientsIn(N, slot).low] = static_cast<std::uint16_t>(2 * slot);
      of_index[CoefficientsIn(N, slot).high] = static_cast<std::uint16_t>(2 * slot + 1);
    }
    std::array<std::uint16_t, N* N> places = {};
    WalkZigzag(N, [&](int position, int index) { places[position] = of_index[index]; });
    return places;
  }();

  Sums keep_;   // The high half of each counted lane.
  Bytes last_;  // The last position coded, in all four bytes.
  Sums any_;    // Nonzero in lanes that have had a level.
  Sums bits_;   // Only its total means anything.
  int nonzero_ = 0;
  const Pair* levels_;
  const CodeLengths& lengths_;
};

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_MEASURE_BIT_COUNT_INL_H_
