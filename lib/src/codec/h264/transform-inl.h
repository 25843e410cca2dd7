// The 4x4 and 8x8 integer transforms with their quantization and scaling (8.5.12 and 8.5.13), on
// all the blocks that stand side by side in a vector. Values fit 16 bits, as the standard requires.

#if defined(DCTSIM_SRC_CODEC_H264_TRANSFORM_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_H264_TRANSFORM_INL_H_
#undef DCTSIM_SRC_CODEC_H264_TRANSFORM_INL_H_
#else
#define DCTSIM_SRC_CODEC_H264_TRANSFORM_INL_H_
#endif

#include "codec/h264/quantizer.h"
#include "codec/h264/rows-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::h264::HWY_NAMESPACE {

template <int N, class Tag = decltype(kRow)>
class Blocks {
  using V = hn::Vec<Tag>;
  static constexpr std::remove_const_t<Tag> kTag = {};

 public:
  HWY_INLINE Blocks() {}  // NOLINT(modernize-use-equals-default): see Vectors.

  HWY_INLINE V& operator[](int row) { return rows_[row]; }

  // Leaves the coefficients of the difference, transposed.
  HWY_INLINE void Forward(const std::uint8_t* source, const std::uint8_t* prediction,
                          std::ptrdiff_t prediction_stride = kStride) {
    ForEachRow([&](int y) DCTSIM_LAMBDA {
      rows_[y] =
          Widen(kTag, source + y * kStride) - Widen(kTag, prediction + y * prediction_stride);
    });
    Analyse();
    Transpose();
    Analyse();
  }

  HWY_INLINE void Quantize(const Quantizer& quantizer) {
    const BlockQuantizer& q = quantizer.of_size<N>();
    ForEachRow([&](int u) DCTSIM_LAMBDA {
      const V magnitudes = hn::Abs(rows_[u]) + Constant(q.bias, u);
      const auto levels =
          hn::MulHigh(Cast<std::uint16_t>(magnitudes), Cast<std::uint16_t>(Constant(q.factor, u)));
      rows_[u] = WithSignOf(rows_[u], Cast<std::int16_t>(levels));
    });
  }

  // The sums of the magnitudes in each lane, in half steps.
  HWY_INLINE V Magnitudes(const Quantizer& quantizer) const {
    V sums = hn::Zero(kTag);
    ForEachRow([&](int u) DCTSIM_LAMBDA {
      sums += hn::MulFixedPoint15(hn::Abs(rows_[u]), Constant(quantizer.of_size<N>().factor, u));
    });
    return sums;
  }

  // A bit for each 4 columns, set where their block has a level.
  HWY_INLINE BlockSet Coded() const {
    V any = rows_[0];
    ForEachRow([&](int u) DCTSIM_LAMBDA { any |= rows_[u]; });
    const hn::Repartition<std::uint64_t, std::remove_const_t<Tag>> fours;
    std::array<std::uint8_t, 8> bits = {};
    hn::StoreMaskBits(fours, hn::BitCast(fours, any) != hn::Zero(fours), bits.data());
    return N == 4 ? bits[0] : ((bits[0] | bits[0] >> 1) & 0b101U) * 3;
  }

  HWY_INLINE void StoreLevels(std::int16_t* to) const {
    ForEachRow([&](int u) DCTSIM_LAMBDA { hn::Store(rows_[u], kTag, to + u * kStride); });
  }

  // Only those of the blocks that `coded` has, in the form that Coded gives.
  HWY_INLINE void LoadLevels(const std::int16_t* from, BlockSet coded) {
    alignas(32) static constexpr std::array<std::int16_t, 16> kBits = {1, 1, 1, 1, 2, 2, 2, 2,
                                                                       4, 4, 4, 4, 8, 8, 8, 8};
    const auto kept =
        hn::TestBit(hn::Set(kTag, static_cast<std::int16_t>(coded)), hn::Load(kTag, kBits.data()));
    ForEachRow([&](int u) DCTSIM_LAMBDA {
      rows_[u] = hn::IfThenElseZero(kept, hn::Load(kTag, from + u * kStride));
    });
  }

  HWY_INLINE void Scale(const Quantizer& quantizer) {
    const BlockQuantizer& q = quantizer.of_size<N>();
    if (N == 8 && q.has_fractions) {
      ForEachRow([&](int u) DCTSIM_LAMBDA {
        rows_[u] = rows_[u] * Constant(q.scale, u) +
                   hn::MulFixedPoint15(rows_[u], Constant(q.fraction, u));
      });
    } else {
      ForEachRow([&](int u) DCTSIM_LAMBDA { rows_[u] *= Constant(q.scale, u); });
    }
  }

  // Leaves the reconstruction, not yet saturated.
  HWY_INLINE void Inverse(const std::uint8_t* prediction, std::ptrdiff_t stride = kStride) {
    Synthesize();
    Transpose();
    Synthesize();
    ForEachRow([&](int y) DCTSIM_LAMBDA {
      rows_[y] = Rounded<6>(rows_[y]) + Widen(kTag, prediction + y * stride);
    });
  }

  HWY_INLINE void StoreSamples(std::uint8_t* to, std::ptrdiff_t stride = kStride) const {
    Repeat<N / 2, true>([&](int i) DCTSIM_LAMBDA {
      StoreTwoRows(rows_[2 * i], rows_[2 * i + 1], to + 2 * i * stride, stride);
    });
  }

 private:
  template <class Body>
  static HWY_INLINE void ForEachRow(const Body& body) {
    Repeat<N, true>(body);
  }

  static HWY_INLINE V Constant(const BlockQuantizer::Rows& rows, int u) {
    return hn::LoadDup128(kTag, rows[u % 4].data());
  }

  static HWY_INLINE V Half(V v) { return hn::ShiftRight<1>(v); }
  static HWY_INLINE V Quarter(V v) { return hn::ShiftRight<2>(v); }

  // Each round zips the upper half of the rows with the lower half.
  DCTSIM_OPERATION void Transpose() {
    Repeat<N == 4 ? 2 : 3, true>([&](int /*round*/) DCTSIM_LAMBDA {
      const Vectors<V, N> before = rows_;
      Repeat<N / 2, true>([&](int i) DCTSIM_LAMBDA {
        rows_[2 * i] = ZipLow<std::int16_t>(before[i], before[i + N / 2]);
        rows_[2 * i + 1] = ZipHigh<std::int16_t>(before[i], before[i + N / 2]);
      });
    });
    if constexpr (N == 4) {
      // The left block's columns now lie in the first two vectors, and the right block's in the
      // others.
      const Vectors<V, N> before = rows_;
      Repeat<2, true>([&](int i) DCTSIM_LAMBDA {
        rows_[2 * i] = ZipLow<std::int64_t>(before[i], before[i + 2]);
        rows_[2 * i + 1] = ZipHigh<std::int64_t>(before[i], before[i + 2]);
      });
    }
  }

  // The standard defines only the inverse. This is its flow graph, reversed.
  DCTSIM_OPERATION void Analyse() {
    Vectors<V, N / 2> sum;
    Vectors<V, N / 2> d;
    Repeat<N / 2, true>([&](int i) DCTSIM_LAMBDA {
      sum[i] = rows_[i] + rows_[N - 1 - i];
      d[i] = rows_[i] - rows_[N - 1 - i];
    });
    if constexpr (N == 4) {
      rows_[0] = sum[0] + sum[1];
      rows_[1] = d[0] + d[0] + d[1];
      rows_[2] = sum[0] - sum[1];
      rows_[3] = d[0] - d[1] - d[1];
    } else {
      const V outer = sum[0] - sum[3];
      const V inner = sum[1] - sum[2];
      rows_[0] = (sum[0] + sum[3]) + (sum[1] + sum[2]);
      rows_[4] = (sum[0] + sum[3]) - (sum[1] + sum[2]);
      rows_[2] = outer + Half(inner);
      rows_[6] = Half(outer) - inner;
      const V first = d[0] + Half(d[0]) + d[1] + d[2];
      const V third = d[0] - d[3] - d[2] - Half(d[2]);
      const V fifth = d[0] + d[3] - d[1] - Half(d[1]);
      const V seventh = d[1] - d[2] + d[3] + Half(d[3]);
      rows_[1] = first + Quarter(seventh);
      rows_[3] = third + Quarter(fifth);
      rows_[5] = fifth - Quarter(third);
      rows_[7] = Quarter(first) - seventh;
    }
  }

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

}  // namespace dctsim::h264::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_H264_TRANSFORM_INL_H_
