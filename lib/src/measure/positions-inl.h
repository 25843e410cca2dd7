// Finds the positions of the zigzag scan at which a tile's blocks have levels.

#if defined(DCTSIM_SRC_MEASURE_POSITIONS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_MEASURE_POSITIONS_INL_H_
#undef DCTSIM_SRC_MEASURE_POSITIONS_INL_H_
#else
#define DCTSIM_SRC_MEASURE_POSITIONS_INL_H_
#endif

#include <algorithm>
#include <bit>

#include "measure/tile_cost.h"
#include "simd/parts-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

template <int N>
class PositionFinder {
 public:
  using Positions = std::array<std::uint64_t, DivideUp(N* N, 64)>;  // A bit for each.

  static HWY_INLINE Positions InAnyLane(const Pair* levels) {
    Positions live = {};
    Repeat<kGroups, N == 8>([&](int group) DCTSIM_LAMBDA {
      if (group > 0 && IsEmpty(levels, group)) return;
      Add(group, OrOfLanes(kUnsignedSums, FlagsOf(levels, group)), live);
    });
    return live;
  }

  // A LevelFinder.
  static LaneSet InEachLane(const Pair* levels, LaneSet intra, LanePositions& positions) {
    static_assert(N == 8 && kFlagged[0][0] == 0);
    const auto dcs = hn::ShiftRight<31>(Cast<std::uint32_t>(ExpandLanes(intra)));
    const auto first = hn::AndNot(dcs, FlagsOf(levels, 0));
    const auto second = IsEmpty(levels, 1) ? hn::Zero(kUnsignedSums) : FlagsOf(levels, 1);
    HWY_ALIGN std::array<std::array<std::uint32_t, kLanes>, 2> flags;
    hn::Store(first, kUnsignedSums, flags[0].data());
    hn::Store(second, kUnsignedSums, flags[1].data());
    const LaneSet lanes = LanesOf(kUnsignedSums, (first | second) != hn::Zero(kUnsignedSums));
    ForEachLane(lanes, [&](int lane) DCTSIM_LAMBDA {
      Positions own = {};
      Repeat<2, true>([&](int group) DCTSIM_LAMBDA { Add(group, flags[group][lane], own); });
      positions[lane] = own[0];
    });
    return lanes;
  }

 private:
  static constexpr int kSlots = N * N / 2;
  static constexpr int kGroup = std::min(kSlots, 16);  // Slots that are looked over at once.
  static constexpr int kGroups = kSlots / kGroup;

  static HWY_INLINE bool IsEmpty(const Pair* levels, int group) {
    Pairs any = hn::Zero(kPairs);
    Repeat<kGroup, true>([&](int i) DCTSIM_LAMBDA { any |= LoadSlot(levels, kGroup * group + i); });
    return AllZero(any);
  }

  static HWY_INLINE auto FlagsOf(const Pair* levels, int group) {
    auto flags = hn::Zero(kUnsignedPairs);
    Repeat<kGroup, true>([&](int i) DCTSIM_LAMBDA {
      const auto slot = Cast<std::uint16_t>(LoadSlot(levels, kGroup * group + i));
      flags |= hn::ShiftLeftSame(hn::Min(slot, hn::Set(kUnsignedPairs, 1)), i);
    });
    return Cast<std::uint32_t>(flags);
  }

  static HWY_INLINE void Add(int group, std::uint32_t flags, Positions& to) {
    if constexpr (N == 8) {
      Repeat<4, true>([&](int i) DCTSIM_LAMBDA {
        to[0] |= kFlaggedByByte[4 * group + i][flags >> 8 * i & 255];
      });
    } else {
      for (; flags != 0; flags &= flags - 1) {
        const int position = kFlagged[group][std::countr_zero(flags)];
        to[position / 64] |= std::uint64_t{1} << position % 64;
      }
    }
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

  // The position of each flag. A group's have the low halves of its slots, and then the high ones.
  static constexpr auto kFlagged = [] {
    std::array<std::array<std::uint16_t, 32>, kGroups> positions = {};
    for (int i = 0; i < N * N; ++i) {
      const int slot = kZigzagPlaces<N>[i] / 2;
      positions[slot / kGroup][slot % kGroup + kZigzagPlaces<N>[i] % 2 * 16] =
          static_cast<std::uint16_t>(i);
    }
    return positions;
  }();

  // The same for eight flags at once, in 8x8 blocks.
  static constexpr auto kFlaggedByByte = [] {
    std::array<std::array<std::uint64_t, 256>, 8> all = {};
    for (int i = 0; i < (N == 8 ? 64 : 0); ++i) {
      for (std::uint64_t byte = 0; byte < 256; ++byte) {
        all[i / 8][byte] |= (byte >> i % 8 & 1) << kFlagged[i / 32][i % 32];
      }
    }
    return all;
  }();
};

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_MEASURE_POSITIONS_INL_H_
