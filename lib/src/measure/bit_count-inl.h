// Run-length coding of all the blocks in a tile at once, keeping only the length.

#if defined(DCTSIM_SRC_MEASURE_BIT_COUNT_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_MEASURE_BIT_COUNT_INL_H_
#undef DCTSIM_SRC_MEASURE_BIT_COUNT_INL_H_
#else
#define DCTSIM_SRC_MEASURE_BIT_COUNT_INL_H_
#endif

#include "measure/tile_cost.h"
#include "quantize/zigzag.h"
#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

template <int N>
class BitCounter {
 public:
  static TileBits Count(const Tile& tile, LaneSet lanes, const CodeLengths& lengths) {
    const Sums counted = ExpandLanes(lanes);
    const Sums intra = ExpandLanes(tile.intra);
    BitCounter counter(tile.levels, counted, intra);

    Positions positions;
    const int count = FindLivePositions(tile.levels, positions);
    for (int i = 0; i < count; i += 4) counter.AddFour(&positions[i], lengths);

    const auto coded = hn::And(counter.last_ > hn::Set(kSums, -1), hn::MaskFromVec(counted));
    const auto full = counter.last_ == hn::Set(kSums, lengths.always_ends_block ? -2 : N * N - 1);
    const auto has_dc = hn::And(hn::MaskFromVec(intra), counter.Magnitudes(0) > hn::Zero(kSums));
    const Sums bits =
        counter.code_bits_ + counter.long_runs_ * hn::Set(kSums, lengths.sixteen_zeros) +
        hn::IfThenElseZero(hn::AndNot(full, coded), hn::Set(kSums, lengths.end_of_block));
    std::array<std::uint8_t, 8> coded_bits = {};
    hn::StoreMaskBits(kSums, coded, coded_bits.data());
    return {Total(bits), Total(counter.nonzero_ - hn::VecFromMask(kSums, has_dc)),
            static_cast<LaneSet>(coded_bits[0] | coded_bits[1] << 8)};
  }

 private:
  // Places in zigzag order, padded to a multiple of four.
  using Positions = std::array<std::int32_t, N * N + 4>;

  // The DC of an intra block is coded apart, so its runs start one place later.
  HWY_INLINE BitCounter(const Pair* levels, Sums counted, Sums intra)
      : keep_(counted & hn::Set(kSums, 0xFFFF)),
        last_(hn::Not(intra)),
        nonzero_(hn::Zero(kSums)),
        long_runs_(hn::Zero(kSums)),
        code_bits_(hn::Zero(kSums)),
        levels_(levels) {}

  static HWY_INLINE int Total(Sums sums) { return hn::GetLane(hn::SumOfLanes(kSums, sums)); }

  // Most places hold zero in every lane. Lists the others, without branching on the data.
  static HWY_INLINE int FindLivePositions(const Pair* levels, Positions& positions) {
    std::array<bool, N * N> live;
    HWY_UNROLL(8)
    for (int slot = 0; slot < N * N / 2; ++slot) {
      const Pairs pairs = LoadSlot(levels, slot);
      live[2 * slot] = !AllZero(pairs & Broadcast({-1, 0}));
      live[2 * slot + 1] = !AllZero(pairs & Broadcast({0, -1}));
    }
    int count = 0;
    HWY_UNROLL(64)
    for (int position = 0; position < N * N; ++position) {
      positions[count] = position;
      count += static_cast<int>(live[kPlaces[position]]);
    }
    std::fill_n(&positions[count], 4, 0);
    return count;
  }

  HWY_INLINE Sums Magnitudes(int position) const {
    const int place = kPlaces[position];
    const Sums pairs = hn::BitCast(kSums, hn::Abs(LoadSlot(levels_, place / 2)));
    return hn::ShiftRightSame(pairs, place % 2 * 16) & keep_;
  }

  // Finds the size and run at four places, a byte each, and looks all four codes up together.
  HWY_INLINE void AddFour(const std::int32_t* positions, const CodeLengths& lengths) {
    const hn::RebindToFloat<decltype(kSums)> floats;
    Sums exponents = hn::Zero(kSums);
    Sums runs = hn::Zero(kSums);
    HWY_UNROLL(4)
    for (int i = 0; i < 4; ++i) {
      const Sums position = hn::Set(kSums, positions[i]);
      // A place not beyond the last is an intra DC, or padding.
      const Sums magnitudes = hn::IfThenElseZero(position > last_, Magnitudes(positions[i]));
      const auto nonzero = magnitudes > hn::Zero(kSums);
      const Sums run = hn::IfThenElseZero(nonzero, position + hn::Not(last_));
      last_ = hn::IfThenElse(nonzero, position, last_);
      nonzero_ -= hn::VecFromMask(kSums, nonzero);
      long_runs_ += hn::ShiftRight<4>(run);
      runs = hn::ShiftLeft<8>(runs) | (run & hn::Set(kSums, 15));
      // The exponent of a magnitude as a float is its size plus 126, or 0 for zero.
      exponents = hn::ShiftLeft<8>(exponents) |
                  hn::ShiftRight<23>(hn::BitCast(kSums, hn::ConvertTo(floats, magnitudes)));
    }
    const Bytes sizes =
        hn::Min(hn::SaturatedSub(hn::BitCast(kBytes, exponents), hn::Set(kBytes, 126)),
                hn::Set(kBytes, CodeLengths::kMaxAcSize));
    Bytes bits = hn::Zero(kBytes);
    HWY_UNROLL(10)
    for (int size = 1; size <= CodeLengths::kMaxAcSize; ++size) {
      const Bytes table = hn::LoadDup128(kBytes, lengths.ac[size - 1].data());
      bits = hn::IfThenElse(sizes == hn::Set(kBytes, static_cast<std::uint8_t>(size)),
                            hn::TableLookupBytes(table, hn::BitCast(kBytes, runs)), bits);
    }
    code_bits_ += hn::BitCast(kSums, hn::SumsOf8(bits));
  }

  // For each place in zigzag order: twice its slot, plus one if it is the high half.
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

  Sums keep_;  // The low half of each counted lane.
  Sums last_;  // The last place coded, or -1.
  Sums nonzero_;
  Sums long_runs_;
  Sums code_bits_;  // Only its total means anything.
  const Pair* levels_;
};

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_MEASURE_BIT_COUNT_INL_H_
