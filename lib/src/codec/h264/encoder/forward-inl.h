// The forward transforms and quantization, which the standard leaves to the encoder.

#if defined(DCTSIM_SRC_CODEC_H264_ENCODER_FORWARD_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_H264_ENCODER_FORWARD_INL_H_
#undef DCTSIM_SRC_CODEC_H264_ENCODER_FORWARD_INL_H_
#else
#define DCTSIM_SRC_CODEC_H264_ENCODER_FORWARD_INL_H_
#endif

#include "codec/h264/encoder/quantizer.h"
#include "codec/h264/standard/transform-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::h264::HWY_NAMESPACE {

// Of N x N blocks side by side: a bit for each 4 columns, set where their block has a lane that is
// not zero.
template <int N, class V>
HWY_INLINE BlockSet NonzeroBlocks(V columns) {
  const hn::Repartition<std::uint64_t, hn::DFromV<V>> fours;
  const LaneSet set = LanesOf(fours, hn::BitCast(fours, columns) != hn::Zero(fours));
  return N == 4 ? set : ((set | set >> 1) & 0b101U) * 3;
}

template <int N, class Tag = decltype(kRow)>
class ForwardBlocks : public Blocks<N, Tag> {
  using Base = Blocks<N, Tag>;
  using Base::Constant, Base::ForEachRow, Base::Half, Base::Quarter;
  using Base::kTag, Base::rows_;
  using typename Base::V;

 public:
  HWY_INLINE ForwardBlocks() {}  // NOLINT(modernize-use-equals-default): see Vectors.

  // Leaves the coefficients of the difference, transposed.
  HWY_INLINE void Forward(const std::uint8_t* source, const std::uint8_t* prediction,
                          std::ptrdiff_t prediction_stride = kStride) {
    ForEachRow([&](int y) DCTSIM_LAMBDA {
      rows_[y] =
          Widen(kTag, source + y * kStride) - Widen(kTag, prediction + y * prediction_stride);
    });
    Analyse();
    TransposeBlocks<N>(rows_);
    Analyse();
  }

  HWY_INLINE void Quantize(const Quantizer& quantizer) {
    const BlockQuantizer& q = quantizer.of_size<N>();
    ForEachRow([&](int u) DCTSIM_LAMBDA {
      const V magnitudes = hn::Max(hn::Abs(rows_[u]) + Constant(q.bias, u), hn::Zero(kTag));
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

  // Those that have a level.
  HWY_INLINE BlockSet Coded() const {
    V any = rows_[0];
    ForEachRow([&](int u) DCTSIM_LAMBDA { any |= rows_[u]; });
    return NonzeroBlocks<N>(any);
  }

  HWY_INLINE void StoreLevels(std::int16_t* to) const {
    ForEachRow([&](int u) DCTSIM_LAMBDA { hn::Store(rows_[u], kTag, to + u * kStride); });
  }

 private:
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
};

}  // namespace dctsim::h264::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_H264_ENCODER_FORWARD_INL_H_
