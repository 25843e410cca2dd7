// The standard leaves the inverse DCT free. This has the bytes of libavcodec's "simple" one: a
// matrix product and one rounding for each pass, with a shortcut for rows that hold only a DC.

#if defined(DCTSIM_SRC_CODEC_MPEG4_STANDARD_SIMPLE_IDCT_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_MPEG4_STANDARD_SIMPLE_IDCT_INL_H_
#undef DCTSIM_SRC_CODEC_MPEG4_STANDARD_SIMPLE_IDCT_INL_H_
#else
#define DCTSIM_SRC_CODEC_MPEG4_STANDARD_SIMPLE_IDCT_INL_H_
#endif

#include "simd/operations-inl.h"
#include "transform/column_bound.h"
#include "transform/fixed_point.h"
#include "transform/slots.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::mpeg4::HWY_NAMESPACE {

using namespace dctsim::HWY_NAMESPACE;

class SimpleIdct {
 public:
  // As the kernel asks of a decoder. The slots have ScaleBits.
  template <class Residual>
  static HWY_NOINLINE void Inverse(Slots<8>& slots, Columns /*columns*/, const Residual& residual) {
    Pairs low = hn::Zero(kPairs);
    Pairs high = low;
    Repeat<28, true>([&](int i) DCTSIM_LAMBDA { (i < 12 ? low : high) |= slots[4 + i]; });
    if (AllZero(low | high)) return InverseOfOne(slots, residual);
    const bool narrow = AllZero(high);
    Vectors<Line<8>, 8> columns;
    for (int pair = 0; pair < 4; ++pair) {
      narrow ? InverseRows<true>(slots, pair, columns) : InverseRows<false>(slots, pair, columns);
    }
    Vectors<Line<8>, 8> rows;
    for (int pair = 0; pair < 4; ++pair) {
      const Vectors<Sums, 8> first = InverseColumn(columns[SamplesIn(8, pair).low]);
      const Vectors<Sums, 8> second = InverseColumn(columns[SamplesIn(8, pair).high]);
      Repeat<8, true>([&](int y) DCTSIM_LAMBDA { rows[y][pair] = SamplesOf(first[y], second[y]); });
    }
    const Residual sink = residual;  // Stores cannot alias a local copy.
    for (int y = 0; y < 8; ++y) sink.Store(y, rows[y]);
  }

  // With only the first column, every row takes the shortcut, and is flat.
  template <class Residual>
  static HWY_NOINLINE void InverseOfOne(const Slots<8>& slots, const Residual& residual) {
    Line<8> column;
    Repeat<4, true>([&](int pair) DCTSIM_LAMBDA { column[pair] = Shortcut(slots[pair]); });
    const Vectors<Sums, 8> sums = InverseColumn(column);
    const Residual sink = residual;
    Repeat<8, true>([&](int y) DCTSIM_LAMBDA {
      const Sums samples = hn::ShiftRight<4>(sums[y]);
      sink.StoreByBlocks(y, [&](const auto& spread) DCTSIM_LAMBDA { return spread(samples); });
    });
  }

 private:
  // 2^14 times the root of 2 times the cosine of so many 16ths of pi. The fourth is one short.
  static constexpr std::array<std::int16_t, 8> kWeights = {16383, 22725, 21407, 19266,
                                                           16383, 12873, 8867,  4520};

  static constexpr auto kMatrix = [] {
    const auto weight = [](int frequency, int sample) {
      const int turn = frequency * (2 * sample + 1) % 32;
      const int angle = std::min(turn, 32 - turn);
      return static_cast<std::int16_t>(angle < 8 ? kWeights[angle] : -kWeights[16 - angle]);
    };
    std::array<std::array<Pair, 4>, 4> matrix = {};
    for (int i = 0; i < 16; ++i) {
      const IndexPair frequencies = FrequenciesIn(8, i % 4);
      matrix[i / 4][i % 4] = {weight(frequencies.low, i / 4), weight(frequencies.high, i / 4)};
    }
    return matrix;
  }();

  // With kNarrow, the frequencies from 5 on are zero.
  template <bool kNarrow = false>
  static HWY_INLINE Vectors<Sums, 8> Pass(const Line<8>& line, Sums rounding) {
    Vectors<Sums, 8> samples;
    Vectors<Sums, 4> even;
    Repeat<2, true>([&](int i) DCTSIM_LAMBDA {
      const Sums outer = DotAdd(line[0], Broadcast(kMatrix[i][0]), rounding);
      const Sums inner = Dot(line[1], Broadcast(kMatrix[i][1]));
      even[i] = outer + inner;
      even[3 - i] = outer - inner;
    });
    Repeat<4, true>([&](int i) DCTSIM_LAMBDA {
      Sums odd = Dot(line[2], Broadcast(kMatrix[i][2]));
      if constexpr (!kNarrow) odd = DotAdd(line[3], Broadcast(kMatrix[i][3]), odd);
      samples[i] = even[i] + odd;
      samples[7 - i] = even[i] - odd;
    });
    return samples;
  }

  static HWY_INLINE Pairs Shortcut(Pairs dcs) { return hn::ShiftRight<ScaleBits(8) - 3>(dcs); }

  static HWY_INLINE Vectors<Sums, 8> InverseColumn(const Line<8>& column) {
    return Pass(column, hn::Set(kSums, 32 * kWeights[4]));
  }

  static HWY_INLINE Pairs SamplesOf(Sums low, Sums high) {
    return hn::ShiftRight<4>(HighHalves(low, high));
  }

  // Of the two rows that share that pair of each column.
  template <bool kNarrow>
  static HWY_INLINE void InverseRows(const Slots<8>& slots, int pair,
                                     Vectors<Line<8>, 8>& columns) {
    const auto at = [&](int u) DCTSIM_LAMBDA {
      return kNarrow && u >= 4 ? hn::Zero(kPairs) : slots[4 * u + pair];
    };
    const Pairs ac = at(1) | at(2) | at(3) | at(4) | at(5) | at(6) | at(7);
    if (AllZero(ac)) {
      Repeat<8, true>([&](int x) DCTSIM_LAMBDA { columns[x][pair] = Shortcut(at(0)); });
      return;
    }
    // The shortcut is as if the DC's weight were whole.
    const Sums shortcut = hn::BitCast(kSums, hn::IfThenElseZero(ac == hn::Zero(kPairs), at(0)));
    const auto row = [&](bool second) DCTSIM_LAMBDA {
      const auto own = [&](Sums both)
                           DCTSIM_LAMBDA { return second ? both : hn::ShiftLeft<16>(both); };
      Line<8> line;
      Repeat<4, true>([&](int i) DCTSIM_LAMBDA {
        const IndexPair u = FrequenciesIn(8, i);
        const Sums high = own(hn::BitCast(kSums, at(u.high)));
        line[i] = second ? HighHalves(hn::BitCast(kSums, at(u.low)), high)
                         : hn::OddEven(hn::BitCast(kPairs, high), at(u.low));
      });
      return Pass<kNarrow>(
          line, hn::ShiftRight<16>(own(shortcut)) + hn::Set(kSums, 1 << (10 + ScaleBits(8))));
    };
    const Vectors<Sums, 8> first = row(false);
    const Vectors<Sums, 8> second = row(true);
    // The sums may have wrapped around, but only above the sixteen bits that are kept.
    static_assert(11 + ScaleBits(8) == 15);
    Repeat<8, true>([&](int x) DCTSIM_LAMBDA {
      columns[x][pair] = hn::OddEven(hn::BitCast(kPairs, second[x] + second[x]),
                                     hn::BitCast(kPairs, hn::ShiftRight<15>(first[x])));
    });
  }
};

}  // namespace dctsim::mpeg4::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_MPEG4_STANDARD_SIMPLE_IDCT_INL_H_
