// A macroblock's samples, and their forward transform.

#if defined(DCTSIM_SRC_CODEC_WEBP_ENCODER_FORWARD_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_WEBP_ENCODER_FORWARD_INL_H_
#undef DCTSIM_SRC_CODEC_WEBP_ENCODER_FORWARD_INL_H_
#else
#define DCTSIM_SRC_CODEC_WEBP_ENCODER_FORWARD_INL_H_
#endif

#include "codec/webp/standard/transform-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::webp::HWY_NAMESPACE {

using Blocks = Vectors<Row, 4>;  // Side by side, as four rows or four columns.

// The quick transform's coefficients have this many times the standard's scale.
inline constexpr int kFine = 16;

// Calls move(row of the planes, row of Samples, bytes).
template <class Move>
HWY_INLINE void ForEachRow(const PlaneViews& planes, Point index, const Move& move) {
  Repeat<kMaxPlanes, true>([&](int p) DCTSIM_LAMBDA {
    const std::ptrdiff_t side = p == 0 ? 16 : 8;
    const std::ptrdiff_t stride = planes[p].stride;
    std::uint8_t* const first = planes[p].data + side * (index.y * stride + index.x);
    DCTSIM_UNROLL(16)
    for (int y = 0; y < side; ++y) {
      move(first + y * stride, (p == 0 ? 0 : kChromaRow * kStride + 8 * (p - 1)) + y * kStride,
           side);
    }
  });
}

HWY_INLINE void LoadSamples(const PlaneViews& planes, Point index, Samples& samples) {
  ForEachRow(planes, index,
             [&](const std::uint8_t* row, std::ptrdiff_t at, std::size_t bytes)
                 DCTSIM_LAMBDA { std::memcpy(&samples[at], row, bytes); });
}

HWY_INLINE void StoreSamples(const Samples& samples, const PlaneViews& planes, Point index) {
  ForEachRow(planes, index,
             [&](std::uint8_t* row, std::ptrdiff_t at, std::size_t bytes)
                 DCTSIM_LAMBDA { std::memcpy(row, &samples[at], bytes); });
}

HWY_INLINE Blocks RowsAt(const Samples& samples, int top, int x) {
  Blocks v;
  Repeat<4, true>([&](int i)
                      DCTSIM_LAMBDA { v[i] = Widen(kRow, &samples[(top + i) * kStride + x]); });
  return v;
}

HWY_INLINE Blocks LoadBlocks(const std::int16_t* first) {
  Blocks v;
  Repeat<4, true>([&](int i) DCTSIM_LAMBDA { v[i] = hn::Load(kRow, first + i * kStride); });
  return v;
}

HWY_INLINE void StoreBlocks(const Blocks& v, std::int16_t* first) {
  Repeat<4, true>([&](int i) DCTSIM_LAMBDA { hn::Store(v[i], kRow, first + i * kStride); });
}

// In this and the next, from one vector to the next.
DCTSIM_OPERATION void HadamardPass(Blocks& v) {
  const Row ends = v[0] + v[3];
  const Row middles = v[1] + v[2];
  const Row outer = v[0] - v[3];
  const Row inner = v[1] - v[2];
  v[0] = ends + middles;
  v[1] = outer + inner;
  v[2] = ends - middles;
  v[3] = outer - inner;
}

template <class V>
DCTSIM_OPERATION void ForwardPass(Vectors<V, 4>& v) {
  const hn::DFromV<V> tag;
  // The root of 2 times the cosine and the sine of an eighth of pi.
  const auto cosine = [&](V x)
                          DCTSIM_LAMBDA { return x + hn::MulFixedPoint15(x, hn::Set(tag, 10045)); };
  const auto sine = [&](V x) DCTSIM_LAMBDA { return hn::MulFixedPoint15(x, hn::Set(tag, 17734)); };
  const V ends = v[0] + v[3];
  const V middles = v[1] + v[2];
  const V outer = v[0] - v[3];
  const V inner = v[1] - v[2];
  v[0] = ends + middles;
  v[1] = cosine(outer) + sine(inner);
  v[2] = ends - middles;
  v[3] = sine(outer) - cosine(inner);
}

// The quick transform: from columns of eight times the residual to rows of coefficients.
template <class V>
DCTSIM_OPERATION void ForwardDct(Vectors<V, 4>& v) {
  ForwardPass(v);
  TransposeBlocks<4>(v);
  ForwardPass(v);
}

// Eight times that of four rows.
HWY_INLINE Vectors<Row, 4> ResidualAt(const Samples& source, const Samples& prediction, int top,
                                      int x) {
  Blocks v = RowsAt(source, top, x);
  const Blocks predicted = RowsAt(prediction, top, x);
  Repeat<4, true>([&](int i) DCTSIM_LAMBDA { v[i] = hn::ShiftLeft<3>(v[i] - predicted[i]); });
  return v;
}

// (outer * of_outer + inner * of_inner + rounding) >> kShift.
template <int kShift>
HWY_INLINE Row Mixed(Row outer, Row inner, std::int16_t of_outer, std::int16_t of_inner,
                     int rounding) {
  const auto of = [&](Row pairs) DCTSIM_LAMBDA {
    const auto sums = Dot(pairs, Fours(kRow, {of_outer, of_inner, of_outer, of_inner}));
    return hn::ShiftRight<kShift>(sums + hn::Set(hn::DFromV<decltype(sums)>(), rounding));
  };
  return Pack(of(ZipLow<std::int16_t>(outer, inner)), of(ZipHigh<std::int16_t>(outer, inner)));
}

// From columns of the residual to rows of coefficients in the standard's scale, with the roundings
// that libwebp has.
DCTSIM_OPERATION void WholeNumberDct(Blocks& v) {
  constexpr std::int16_t kCosine = 5352;
  constexpr std::int16_t kSine = 2217;
  Repeat<2, true>([&](int pass) DCTSIM_LAMBDA {
    const Row ends = v[0] + v[3];
    const Row middles = v[1] + v[2];
    const Row outer = v[0] - v[3];
    const Row inner = v[1] - v[2];
    if (pass == 0) {
      v[0] = hn::ShiftLeft<3>(ends + middles);
      v[1] = Mixed<9>(outer, inner, kCosine, kSine, 1812);
      v[2] = hn::ShiftLeft<3>(ends - middles);
      v[3] = Mixed<9>(outer, inner, kSine, -kCosine, 937);
      TransposeBlocks<4>(v);
    } else {
      const Row rounded = ends + hn::Set(kRow, 7);
      v[0] = hn::ShiftRight<4>(rounded + middles);
      // It gains one wherever `outer` is not zero.
      v[1] = Mixed<16>(outer, inner, kCosine, kSine, 12000 + 65536) +
             hn::VecFromMask(kRow, outer == hn::Zero(kRow));
      v[2] = hn::ShiftRight<4>(rounded - middles);
      v[3] = Mixed<16>(outer, inner, kSine, -kCosine, 51000);
    }
  });
}

// Those of four rows of the residual.
HWY_INLINE Blocks CoefficientsAt(const Samples& source, const Samples& prediction, int top, int x) {
  Blocks v = RowsAt(source, top, x);
  const Blocks predicted = RowsAt(prediction, top, x);
  Repeat<4, true>([&](int i) DCTSIM_LAMBDA { v[i] -= predicted[i]; });
  TransposeBlocks<4>(v);
  WholeNumberDct(v);
  return v;
}

}  // namespace dctsim::webp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_WEBP_ENCODER_FORWARD_INL_H_
