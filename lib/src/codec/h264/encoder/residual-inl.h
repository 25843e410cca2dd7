// Codes what the prediction in Site::output leaves of the source, and reconstructs it in place.

#if defined(DCTSIM_SRC_CODEC_H264_ENCODER_RESIDUAL_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_H264_ENCODER_RESIDUAL_INL_H_
#undef DCTSIM_SRC_CODEC_H264_ENCODER_RESIDUAL_INL_H_
#else
#define DCTSIM_SRC_CODEC_H264_ENCODER_RESIDUAL_INL_H_
#endif

#include "codec/h264/encoder/dc-inl.h"
#include "codec/h264/encoder/forward-inl.h"
#include "codec/h264/encoder/site.h"
#include "codec/h264/encoder/sparseness-inl.h"
#include "transform/hadamard_cost-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::h264::HWY_NAMESPACE {

// Quantizes the N rows from `top` on, and returns the blocks that have a level. If `dc` is not
// null, it gets the blocks' DC coefficients, which are left out of the levels.
template <int N, class Dc = std::nullptr_t>
HWY_INLINE BlockSet QuantizeRows(const Quantizer& quantizer, Site& site, int top, Dc dc = nullptr) {
  BlockSet coded = 0;
  AcrossRow([&](int x) DCTSIM_LAMBDA {
    ForwardBlocks<N> blocks;
    blocks.Forward(&site.source[top * kStride + x], &(*site.output)[top * kStride + x]);
    if constexpr (!std::is_null_pointer_v<Dc>) TakeDcs(blocks[0], dc + x / 4);
    blocks.Quantize(quantizer);
    blocks.StoreLevels(site.levels.at({x, top}));
    coded |= blocks.Coded() << (x / 4);
  });
  return (N == 4 ? coded : coded * 0x11) << top;
}

// `dc` has the scaled DC coefficients, if they were coded apart.
template <int N, class Dc = std::nullptr_t>
HWY_INLINE void ReconstructRows(const Quantizer& quantizer, Site& site, int top, BlockSet coded,
                                Dc dc = nullptr) {
  AcrossRow([&](int x) DCTSIM_LAMBDA {
    std::uint8_t* const samples = &(*site.output)[top * kStride + x];
    const BlockSet own = coded >> (top + x / 4) & 0xF;
    Blocks<N> blocks;
    Row dcs = hn::Zero(kRow);
    if constexpr (!std::is_null_pointer_v<Dc>) {
      dcs = FirstRowOf(dc + x / 4);
      if (own == 0) {
        blocks.InverseOfDcs(dcs, samples);
        return blocks.StoreSamples(samples);
      }
    }
    blocks.LoadLevels(site.levels.at({x, top}), own);
    blocks.Scale(quantizer.of_size<N>().scales);
    blocks[0] |= dcs;
    blocks.Inverse(samples);
    blocks.StoreSamples(samples);
  });
}

// Only the DC coefficients of the 4x4 blocks from `top` on.
HWY_INLINE void SumBlocks(const Site& site, int top, int* dc) {
  Row sums = hn::Zero(kRow);
  Repeat<4 * kStride / (2 * kWidth), true>([&](int i) DCTSIM_LAMBDA {
    const std::ptrdiff_t at = top * kStride + std::ptrdiff_t{i} * 2 * kWidth;
    sums += WeighBytes(hn::Load(kRowBytes, &site.source[at]), 1, 1) -
            WeighBytes(hn::Load(kRowBytes, &(*site.output)[at]), 1, 1);
  });
  hn::StoreU(Dot(SumOfParts(sums), Eight(1)), kDcRow, dc);
}

// The 4x4 blocks from `top` up to `bottom`, whose DCs go to `dc`. If they are `flat`, nothing else
// is looked for.
HWY_INLINE BlockSet QuantizeBesideDcs(const Quantizer& quantizer, Site& site, int top, int bottom,
                                      bool flat, int* dc) {
  BlockSet coded = 0;
  if (flat) {
    for (int y = top; y < bottom; y += 4) SumBlocks(site, y, dc + y - top);
  } else {
    for (int y = top; y < bottom; y += 4) {
      coded |= QuantizeRows<4>(quantizer, site, y, dc + y - top);
    }
  }
  return coded;
}

// In half steps: differences that sum to less next to never leave an AC level. Of the luma, and of
// one plane of intra and of inter chroma.
inline constexpr int kFlatLuma = 32;
inline constexpr int kFlatIntraChroma = 16;
inline constexpr int kFlatInterChroma = 24;

// `error` is that sum.
inline void CodeIntra16x16(Site& site, int error, Macroblock& macroblock) {
  const Quantizer& quantizer = site.IntraQuantizer();
  const bool flat = error < quantizer.HalfSteps(kFlatLuma);
  if (flat && error < quantizer.TooSmallForDc(kMacroblockSize)) {
    site.levels.luma_dc = {};
    macroblock.luma_dc = false;
    macroblock.coded = 0;
    return;
  }
  std::array<int, 16> dc;
  const BlockSet coded = QuantizeBesideDcs(quantizer, site, 0, kMacroblockSize, flat, dc.data());
  macroblock.coded = coded;
  macroblock.luma_dc = CodeLumaDc(site, coded == 0, dc);
  if (!macroblock.luma_dc && coded == 0) return;
  for (int top = 0; top < kMacroblockSize; top += 4) {
    ReconstructRows<4>(quantizer, site, top, coded, &dc[top]);
  }
}

// The sums of absolute differences over the upper and the lower 8x8 areas of the luma.
struct LumaErrors {
  std::array<Halves, 2> rows;

  int total() const { return rows[0].total() + rows[1].total(); }
  int worst() const { return std::max({rows[0].left, rows[0].right, rows[1].left, rows[1].right}); }
};

HWY_INLINE LumaErrors LumaErrorsOf(const Site& site) {
  return {{Differences<8>(site.source.data(), site.output->data()),
           Differences<8>(&site.source[8 * kStride], &(*site.output)[8 * kStride])}};
}

HWY_INLINE Row ErrorsAt(const Samples& source, const Samples& prediction, Point point) {
  const std::ptrdiff_t at = point.y * kStride + point.x;
  return Widen(kRow, &source[at]) - Widen(kRow, &prediction[at]);
}

// It may stop counting once it has reached `limit`.
inline HWY_NOINLINE int TransformedLumaError(const Samples& source, const Samples& prediction,
                                             int limit) {
  int cost = 0;
  for (int top = 0; top < kMacroblockSize && cost < limit; top += 8) {
    AcrossRow([&](int x) DCTSIM_LAMBDA {
      cost += HadamardCost<4>([&](int y) DCTSIM_LAMBDA {
        return ErrorsAt(source, prediction, {x, top + y});
      });
    });
  }
  return cost;
}

// In half steps: an 8x8 area whose differences sum to less has next to never a level worth keeping.
inline constexpr int kNegligible = 13;

// Only quantizes, so that the prediction can still be given up. Returns the blocks worth keeping.
template <int N>
HWY_NOINLINE BlockSet QuantizeInterLuma(Site& site, const LumaErrors& errors) {
  const Quantizer& quantizer = site.InterQuantizer(site.qp);
  const bool careful = site.care >= Care::kCareful;
  BlockSet kept = 0;
  int total = 0;
  for (int top = 0; top < kMacroblockSize; top += 8) {
    const Halves sums = errors.rows[top / 8];
    if (std::max(sums.left, sums.right) < quantizer.HalfSteps(kNegligible)) continue;
    BlockSet coded = 0;
    for (int y = top; y < top + 8; y += N) coded |= QuantizeRows<N>(quantizer, site, y);
    if (careful) {
      kept |= site.care >= Care::kThorough
                  ? coded
                  : coded & PlainlyWorthKeeping<N>(site.levels.at({0, top})) << top;
    }
    if ((coded & ~kept) == 0) continue;
    Repeat<2, true>([&](int i) DCTSIM_LAMBDA {
      const BlockSet area = coded & ~kept & BlocksAt(8, {8 * i, top});
      if (area == 0) return;
      const int score = ScoreOf<N>(site.levels.at({8 * i, top}));
      total += score;
      if (score >= (careful ? kWorthKeepingWithCare : kAreaWorthKeeping)) kept |= area;
    });
  }
  return careful || total >= kLumaWorthKeeping ? kept : 0;
}

// The sum of the magnitudes of the luma's orthonormal coefficients. The transform that gathers the
// residual into fewer of them has the smaller sum.
template <int N>
HWY_NOINLINE int SpreadOf(const Site& site) {
  // Its half step is about 1, so that no sum overflows.
  const Quantizer& unit = QuantizerFor(10, Rounding::kInter);
  Row sums = hn::Zero(kRow);
  for (int top = 0; top < kMacroblockSize; top += N) {
    AcrossRow([&](int x) DCTSIM_LAMBDA {
      ForwardBlocks<N> blocks;
      blocks.Forward(&site.source[top * kStride + x], &(*site.output)[top * kStride + x]);
      sums += blocks.Magnitudes(unit);
    });
  }
  const auto wide = Dot(sums, Splat(1));
  return hn::GetLane(hn::SumOfLanes(hn::DFromV<decltype(wide)>(), wide));
}

template <int N>
HWY_NOINLINE void ReconstructInterLuma(Site& site, BlockSet coded) {
  const Quantizer& quantizer = site.InterQuantizer(site.qp);
  for (int top = 0; top < kMacroblockSize; top += N) {
    if ((coded >> top & 0xF) != 0) ReconstructRows<N>(quantizer, site, top, coded);
  }
}

// Returns whether the chroma has a level. If not, the prediction is untouched.
inline HWY_NOINLINE bool CodeChroma(Site& site, Macroblock& macroblock) {
  const Quantizer& quantizer = macroblock.intra() ? QuantizerFor(site.chroma_qp, Rounding::kIntra)
                                                  : site.InterQuantizer(site.chroma_qp);
  const Halves sums = Differences<8>(&site.source[kChromaStart], &(*site.output)[kChromaStart]);
  int least = quantizer.HalfSteps(macroblock.intra() ? kNegligible / 2 : kNegligible);
  if (site.starved()) {
    const Quantizer& luma = site.IntraQuantizer();
    least = least * luma.bar / luma.step + luma.cut;
  }
  if (std::max(sums.left, sums.right) < std::max(least, quantizer.TooSmallForDc(8))) return false;

  std::array<int, 8> dc;
  const bool flat = std::max(sums.left, sums.right) <
                    quantizer.HalfSteps(macroblock.intra() ? kFlatIntraChroma : kFlatInterChroma);
  BlockSet coded = QuantizeBesideDcs(quantizer, site, kChromaRow, kChromaRow + 8, flat, dc.data());
  for (const int plane : {0, 1}) {
    const Point corner = {8 * plane, kChromaRow};
    if (!macroblock.intra() && site.care < Care::kThorough && (coded & BlocksAt(8, corner)) != 0 &&
        ScoreOf<4, 1>(site.levels.at(corner)) < kChromaWorthKeeping) {
      coded &= ~BlocksAt(8, corner);
    }
  }
  macroblock.chroma_dc = CodeChromaDc(quantizer, dc, site.levels);
  if (coded == 0 && !macroblock.chroma_dc) return false;
  macroblock.coded |= coded;
  for (const int y : {0, 4}) ReconstructRows<4>(quantizer, site, kChromaRow + y, coded, &dc[y]);
  return true;
}

}  // namespace dctsim::h264::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_H264_ENCODER_RESIDUAL_INL_H_
