// Scaling, and the inverse 4x4 and 8x8 transforms (8.5.12 and 8.5.13), on all the blocks that stand
// side by side in a vector. Values fit 16 bits, as the standard requires.

#if defined(DCTSIM_SRC_CODEC_H264_STANDARD_TRANSFORM_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_H264_STANDARD_TRANSFORM_INL_H_
#undef DCTSIM_SRC_CODEC_H264_STANDARD_TRANSFORM_INL_H_
#else
#define DCTSIM_SRC_CODEC_H264_STANDARD_TRANSFORM_INL_H_
#endif

#include "codec/h264/standard/rows-inl.h"
#include "codec/h264/standard/scaling.h"
#include "transform/block_dcs-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::h264::HWY_NAMESPACE {

template <int N, class Tag = decltype(kRow)>
class Blocks {
 protected:
  using V = hn::Vec<Tag>;
  static constexpr std::remove_const_t<Tag> kTag = {};

 public:
  HWY_INLINE Blocks() {}  // NOLINT(modernize-use-equals-default): see Vectors.

  HWY_INLINE V& operator[](int row) { return rows_[row]; }

  // Only those of the blocks that `coded` has, with a bit for each 4 columns.
  HWY_INLINE void LoadLevels(const std::int16_t* from, BlockSet coded) {
    alignas(32) static constexpr std::array<std::int16_t, 16> kBits = {1, 1, 1, 1, 2, 2, 2, 2,
                                                                       4, 4, 4, 4, 8, 8, 8, 8};
    const auto kept =
        hn::TestBit(hn::Set(kTag, static_cast<std::int16_t>(coded)), hn::Load(kTag, kBits.data()));
    ForEachRow([&](int u) DCTSIM_LAMBDA {
      rows_[u] = hn::IfThenElseZero(kept, hn::Load(kTag, from + u * kStride));
    });
  }

  HWY_INLINE void Scale(const BlockScales& scales) {
    if (N == 8 && scales.has_fractions) {
      ForEachRow([&](int u) DCTSIM_LAMBDA {
        rows_[u] = rows_[u] * Constant(scales.whole, u) +
                   hn::MulFixedPoint15(rows_[u], Constant(scales.fraction, u));
      });
    } else {
      ForEachRow([&](int u) DCTSIM_LAMBDA { rows_[u] *= Constant(scales.whole, u); });
    }
  }

  // Leaves the reconstruction, not yet saturated.
  HWY_INLINE void Inverse(const std::uint8_t* prediction, std::ptrdiff_t stride = kStride) {
    Synthesize();
    TransposeBlocks<N>(rows_);
    Synthesize();
    ForEachRow([&](int y) DCTSIM_LAMBDA {
      rows_[y] = Rounded<6>(rows_[y]) + Widen(kTag, prediction + y * stride);
    });
  }

  // The same for blocks that have only a DC.
  HWY_INLINE void InverseOfDcs(V first_row, const std::uint8_t* prediction) {
    static constexpr Shuffle kSpread =
        Shuffle::From([](int i) { return i / (2 * N) * 2 * N + i % 2; });
    const V residual =
        Cast<std::int16_t>(Shuffled(Cast<std::uint8_t>(Rounded<6>(first_row)), kSpread));
    ForEachRow([&](int y)
                   DCTSIM_LAMBDA { rows_[y] = residual + Widen(kTag, prediction + y * kStride); });
  }

  HWY_INLINE void StoreSamples(std::uint8_t* to, std::ptrdiff_t stride = kStride) const {
    Repeat<N / 2, true>([&](int i) DCTSIM_LAMBDA {
      StoreTwoRows(rows_[2 * i], rows_[2 * i + 1], to + 2 * i * stride, stride);
    });
  }

 protected:
  template <class Body>
  static HWY_INLINE void ForEachRow(const Body& body) {
    Repeat<N, true>(body);
  }

  static HWY_INLINE V Constant(const FrequencyRows& rows, int u) {
    return hn::LoadDup128(kTag, rows[u % 4].data());
  }

  static HWY_INLINE V Half(V v) { return hn::ShiftRight<1>(v); }
  static HWY_INLINE V Quarter(V v) { return hn::ShiftRight<2>(v); }

  DCTSIM_OPERATION void Synthesize() {
    const Vectors<V, N> d = rows_;
    // The 4-point transform, which is also the even half of the 8-point one.
    constexpr int k = N / 4;
    Vectors<V, 4> even;
    const V outer = d[k] + Half(d[3 * k]);
    const V inner = Half(d[k]) - d[3 * k];
    even[0] = (d[0] + d[2 * k]) + outer;
    even[1] = (d[0] - d[2 * k]) + inner;
    even[2] = (d[0] - d[2 * k]) - inner;
    even[3] = (d[0] + d[2 * k]) - outer;
    if constexpr (N == 4) {
      rows_ = even;
    } else {
      const V e1 = d[5] - d[3] - d[7] - Half(d[7]);
      const V e3 = d[1] + d[7] - d[3] - Half(d[3]);
      const V e5 = d[7] - d[1] + d[5] + Half(d[5]);
      const V e7 = d[3] + d[5] + d[1] + Half(d[1]);
      Vectors<V, 4> odd;
      odd[0] = e7 - Quarter(e1);
      odd[1] = Quarter(e3) - e5;
      odd[2] = e3 + Quarter(e5);
      odd[3] = e1 + Quarter(e7);
      Repeat<4, true>([&](int i) DCTSIM_LAMBDA {
        rows_[i] = even[i] + odd[i];
        rows_[7 - i] = even[i] - odd[i];
      });
    }
  }

  Vectors<V, N> rows_;
};

// 8.5.10. `step` is the whole scale of a 4x4 block's DC.
HWY_INLINE void ScaleLumaDc(int step, DcRows& rows) {
  Hadamard(rows);
  Repeat<4, true>([&](int y) DCTSIM_LAMBDA {
    rows[y] = hn::ShiftRight<2>(rows[y] * hn::Set(kDcRow, step) + hn::Set(kDcRow, 2));
  });
}

// The chroma's DCs, with U's beside V's.
using ChromaDcRows = Vectors<DcRow, 2>;

HWY_INLINE void ChromaHadamard(ChromaDcRows& rows) {
  const auto across = [](DcRow pairs) DCTSIM_LAMBDA {
    const DcRow swapped = hn::Shuffle2301(pairs);
    return hn::OddEven(swapped - pairs, swapped + pairs);
  };
  const DcRow upper = across(rows[0]);
  const DcRow lower = across(rows[1]);
  rows[0] = upper + lower;
  rows[1] = upper - lower;
}

// 8.5.11.
HWY_INLINE void ScaleChromaDc(int step, ChromaDcRows& rows) {
  ChromaHadamard(rows);
  for (DcRow& row : rows.data) row = hn::ShiftRight<1>(row * hn::Set(kDcRow, step));
}

}  // namespace dctsim::h264::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_H264_STANDARD_TRANSFORM_INL_H_
