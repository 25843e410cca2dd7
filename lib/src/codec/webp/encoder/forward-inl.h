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

// Coefficients have this many times the standard's scale.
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

// From one vector to the next.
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

// From columns of eight times the residual to rows of coefficients, or from its rows to their
// columns.
template <class V>
DCTSIM_OPERATION void ForwardDct(Vectors<V, 4>& v) {
  ForwardPass(v);
  TransposeBlocks<4>(v);
  ForwardPass(v);
}

// Eight times that of four rows.
HWY_INLINE Vectors<Row, 4> ResidualAt(const Samples& source, const Samples& prediction, int top,
                                      int x) {
  Vectors<Row, 4> v;
  Repeat<4, true>([&](int i) DCTSIM_LAMBDA {
    const std::ptrdiff_t at = (top + i) * kStride + x;
    v[i] = hn::ShiftLeft<3>(Widen(kRow, &source[at]) - Widen(kRow, &prediction[at]));
  });
  return v;
}

}  // namespace dctsim::webp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_WEBP_ENCODER_FORWARD_INL_H_
