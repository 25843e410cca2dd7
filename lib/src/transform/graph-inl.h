// Runs an 8x8 flow graph on a tile, with 32 bits for each value.

#if defined(DCTSIM_SRC_TRANSFORM_GRAPH_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_TRANSFORM_GRAPH_INL_H_
#undef DCTSIM_SRC_TRANSFORM_GRAPH_INL_H_
#else
#define DCTSIM_SRC_TRANSFORM_GRAPH_INL_H_
#endif

#include "simd/lanes-inl.h"
#include "transform/column_bound.h"
#include "transform/fixed_point.h"
#include "transform/slots.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

// One integer of each block, with the arithmetic that the graphs use.
struct Integers {
  Integers() {}  // NOLINT(modernize-use-equals-default): see Vectors.
  HWY_INLINE explicit Integers(Sums sums) : lanes(sums) {}
  HWY_INLINE explicit Integers(int value) : lanes(hn::Set(kSums, value)) {}

  DCTSIM_OPERATION Integers operator+(Integers b) const { return Integers(lanes + b.lanes); }
  DCTSIM_OPERATION Integers operator-(Integers b) const { return Integers(lanes - b.lanes); }
  DCTSIM_OPERATION Integers operator&(Integers b) const { return Integers(lanes & b.lanes); }
  DCTSIM_OPERATION Integers operator*(int factor) const {
    return Integers(lanes * hn::Set(kSums, factor));
  }
  DCTSIM_OPERATION Integers operator<<(int bits) const {
    return Integers(hn::ShiftLeftSame(lanes, bits));
  }
  DCTSIM_OPERATION Integers operator>>(int bits) const {
    return Integers(hn::ShiftRightSame(lanes, bits));
  }

  Sums lanes;
};

// Has the interface of MatrixTransform.
template <class Graph>
class GraphTransform {
 public:
  static constexpr int kSize = 8;

  template <class Source, class Quantizer>
  static HWY_INLINE Columns Forward(const Source& source, Slots<8>& slots,
                                    const ColumnLimits& /*limits*/, const Quantizer& quantize) {
    Square<Integers, 8> block;
    for (int y = 0; y < 8; ++y) {
      const Line<8> row = source.Load(y);
      DCTSIM_UNROLL(4)
      for (int pair = 0; pair < 4; ++pair) {
        const IndexPair x = SamplesIn(8, pair);
        Split(row[pair] - hn::Set(kPairs, Source::kLevel), 0, block[y][x.low], block[y][x.high]);
      }
    }
    Graph::Forward(block);
    for (int u = 0; u < 8; ++u) {
      DCTSIM_UNROLL(4)
      for (int pair = 0; pair < 4; ++pair) {
        const IndexPair v = FrequenciesIn(8, pair);
        slots[u * 4 + pair] = quantize(u * 4 + pair, Join(block[v.low][u], block[v.high][u]));
      }
    }
    return Columns::kAll;
  }

  template <class Sink>
  static HWY_INLINE void Inverse(Slots<8>& slots, Columns /*columns*/, const Sink& sink) {
    Square<Integers, 8> block;
    for (int u = 0; u < 8; ++u) {
      DCTSIM_UNROLL(4)
      for (int pair = 0; pair < 4; ++pair) {
        const IndexPair v = FrequenciesIn(8, pair);
        Split(slots[u * 4 + pair], ScaleBits(8) - kFractionBits, block[v.low][u], block[v.high][u]);
      }
    }
    Graph::Inverse(block);
    for (int y = 0; y < 8; ++y) {
      Line<8> row;
      DCTSIM_UNROLL(4)
      for (int pair = 0; pair < 4; ++pair) {
        const IndexPair x = SamplesIn(8, pair);
        row[pair] = Join(block[y][x.low], block[y][x.high]) + hn::Set(kPairs, Sink::kLevel);
      }
      sink.Store(y, row);
    }
  }

 private:
  // Also drops `zeros` low bits, which are all zero.
  static HWY_INLINE void Split(Pairs pairs, int zeros, Integers& low, Integers& high) {
    const Integers both(hn::BitCast(kSums, pairs));
    low = (both << 16) >> (16 + zeros);
    high = both >> (16 + zeros);
  }

  static HWY_INLINE Pairs Join(Integers low, Integers high) {
    return hn::OddEven(hn::BitCast(kPairs, (high << 16).lanes), hn::BitCast(kPairs, low.lanes));
  }
};

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_TRANSFORM_GRAPH_INL_H_
