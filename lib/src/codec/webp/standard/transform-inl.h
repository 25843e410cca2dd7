// The inverse transforms (section 14), on blocks that stand side by side in four vectors.

#if defined(DCTSIM_SRC_CODEC_WEBP_STANDARD_TRANSFORM_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_WEBP_STANDARD_TRANSFORM_INL_H_
#undef DCTSIM_SRC_CODEC_WEBP_STANDARD_TRANSFORM_INL_H_
#else
#define DCTSIM_SRC_CODEC_WEBP_STANDARD_TRANSFORM_INL_H_
#endif

#include "codec/webp/standard/steps.h"
#include "transform/block_dcs-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::webp::HWY_NAMESPACE {

using namespace dctsim::HWY_NAMESPACE;

// Four values, again and again.
template <class Tag>
HWY_INLINE hn::Vec<Tag> Fours(Tag tag, const std::array<std::int16_t, 4>& values) {
  return hn::BitCast(
      tag, hn::Set(hn::Repartition<std::int64_t, Tag>(), std::bit_cast<std::int64_t>(values)));
}

// For one row of each block.
template <class Tag>
HWY_INLINE hn::Vec<Tag> StepsAt(Tag tag, Steps steps, int row) {
  const auto ac = hn::Set(tag, static_cast<std::int16_t>(steps.ac));
  return row > 0 ? ac
                 : ac + (hn::Set(tag, static_cast<std::int16_t>(steps.dc - steps.ac)) &
                         Fours(tag, {-1, 0, 0, 0}));
}

// From rows of coefficients to columns of the residual.
template <class V>
DCTSIM_OPERATION void InverseDct(Vectors<V, 4>& v) {
  const hn::DFromV<V> tag;
  const auto pass = [&]() DCTSIM_LAMBDA {
    const auto cosine = [&](V x) DCTSIM_LAMBDA { return x + hn::MulHigh(x, hn::Set(tag, 20091)); };
    const auto sine = [&](V x)
                          DCTSIM_LAMBDA { return x + hn::MulHigh(x, hn::Set(tag, 35468 - 65536)); };
    const V sum = v[0] + v[2];
    const V difference = v[0] - v[2];
    const V outer = cosine(v[1]) + sine(v[3]);
    const V inner = sine(v[1]) - cosine(v[3]);
    v[0] = sum + outer;
    v[1] = difference + inner;
    v[2] = difference - inner;
    v[3] = sum - outer;
  };
  pass();
  TransposeBlocks<4>(v);
  pass();
  Repeat<4, true>([&](int i) DCTSIM_LAMBDA { v[i] = Rounded<3>(v[i]); });
}

// Adds the residual of the four rows from `top` on to their prediction. `dcs` is null, or has their
// four DCs. Returns whether there is a coefficient.
HWY_INLINE bool AddResiduals(const Levels& levels, Steps steps, int top, const int* dcs,
                             Samples& samples) {
  bool any = false;
  for (int x = 0; x < kStride; x += kWidth) {
    Vectors<Row, 4> v;
    Repeat<4, true>([&](int i) DCTSIM_LAMBDA {
      v[i] = hn::Load(kRow, &levels.blocks[(top + i) * kStride + x]) * StepsAt(kRow, steps, i);
    });
    if (dcs != nullptr) v[0] |= FirstRowOf(dcs + x / 4);
    if (hn::AllTrue(kRow, (v[0] | v[1] | v[2] | v[3]) == hn::Zero(kRow))) continue;
    any = true;
    InverseDct(v);
    TransposeBlocks<4>(v);
    Repeat<2, true>([&](int i) DCTSIM_LAMBDA {
      std::uint8_t* const rows = &samples[(top + 2 * i) * kStride + x];
      StoreTwoRows(v[2 * i] + Widen(kRow, rows), v[2 * i + 1] + Widen(kRow, rows + kStride), rows,
                   kStride);
    });
  }
  return any;
}

HWY_INLINE bool AddWholeLuma(const Levels& levels, const SegmentSteps& steps, Samples& samples) {
  std::array<int, 16> dcs;
  for (int i = 0; i < 16; ++i) {
    dcs[i] = levels.second[i] * (i == 0 ? steps.second.dc : steps.second.ac);
  }
  DcRows rows = LoadDcs(dcs);
  Hadamard(rows);
  for (DcRow& row : rows.data) row = hn::ShiftRight<3>(row + hn::Set(kDcRow, 3));
  StoreDcs(rows, dcs);
  bool any = false;
  for (int top = 0; top < kChromaRow; top += 4) {
    any |= AddResiduals(levels, steps.luma, top, &dcs[top], samples);
  }
  return any;
}

HWY_INLINE bool AddChroma(const Levels& levels, const SegmentSteps& steps, Samples& samples) {
  const bool upper = AddResiduals(levels, steps.chroma, kChromaRow, nullptr, samples);
  return AddResiduals(levels, steps.chroma, kChromaRow + 4, nullptr, samples) || upper;
}

// From rows of levels to columns.
HWY_INLINE Vectors<Row, 4> ResidualsOf(Vectors<Row, 4> v, Steps steps) {
  Repeat<4, true>([&](int i) DCTSIM_LAMBDA { v[i] *= StepsAt(kRow, steps, i); });
  InverseDct(v);
  return v;
}

// The residual is in the lower half of each part. All is by columns.
HWY_INLINE RowBytes AddSubblocks(const Vectors<Row, 4>& v, RowBytes prediction) {
  const RowBytes zero = hn::Zero(kRowBytes);
  return Pack(
      ZipLow<std::int64_t>(v[0], v[1]) + Cast<std::int16_t>(ZipLow<std::uint8_t>(prediction, zero)),
      ZipLow<std::int64_t>(v[2], v[3]) +
          Cast<std::int16_t>(ZipHigh<std::uint8_t>(prediction, zero)));
}

}  // namespace dctsim::webp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_WEBP_STANDARD_TRANSFORM_INL_H_
