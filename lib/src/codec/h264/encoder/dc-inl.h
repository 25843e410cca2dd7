// Codes the DC coefficients of 4x4 blocks, through their second transforms. Each function takes
// those coefficients row by row, gives the levels, and leaves the scaled values in place of the
// coefficients. It returns whether there is a level.

#if defined(DCTSIM_SRC_CODEC_H264_ENCODER_DC_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_H264_ENCODER_DC_INL_H_
#undef DCTSIM_SRC_CODEC_H264_ENCODER_DC_INL_H_
#else
#define DCTSIM_SRC_CODEC_H264_ENCODER_DC_INL_H_
#endif

#include "codec/h264/encoder/site.h"
#include "codec/h264/standard/transform-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::h264::HWY_NAMESPACE {

// From veryfast on, x264 codes a flat macroblock that is off by some brightness as 8x8 blocks: the
// offset looks half as costly there. But their DCs have twice the step, so the brightness drifts.
// It does from this QP on, where the offset is worth so many bits, and the blocks' DCs lie within
// so many quarter steps.
inline constexpr int kLeastQpToDrift = 34;
inline constexpr int kLeastBitsToDrift = 13;
inline constexpr int kFlatRange = 3;

HWY_INLINE bool Drifts(const Site& site, const DcRows& dc) {
  if (!site.may_drift || site.qp < kLeastQpToDrift) return false;
  const Quantizer& quantizer = site.IntraQuantizer();
  const int range =
      hn::GetLane(hn::MaxOfLanes(kDcRow, hn::Max(hn::Max(dc[0], dc[1]), hn::Max(dc[2], dc[3])))) -
      hn::GetLane(hn::MinOfLanes(kDcRow, hn::Min(hn::Min(dc[0], dc[1]), hn::Min(dc[2], dc[3]))));
  const int error = Total(hn::Abs(dc[0]) + hn::Abs(dc[1]) + hn::Abs(dc[2]) + hn::Abs(dc[3]));
  return 16 * range < kFlatRange * quantizer.step &&
         error >= kLeastBitsToDrift * quantizer.bit_weight;
}

// Of a second transform's coefficients, which have so many bits more than a 4x4 block's.
HWY_INLINE DcRow LevelsOf(DcRow values, const Quantizer& quantizer, int extra_bits) {
  const DcRow zero = hn::Zero(kDcRow);
  // In 64ths of a step.
  const DcRow size = hn::ShiftRightSame(
      hn::Abs(values) * hn::Set(kDcRow, quantizer.small.factor[0][0]), 10 + extra_bits);
  const DcRow level =
      hn::ShiftRight<6>(hn::Max(size + hn::Set(kDcRow, quantizer.dc_rounding), zero));
  return hn::IfThenElse(values < zero, hn::Neg(level), level);
}

// `bare` if the blocks have no other level.
HWY_INLINE bool CodeLumaDc(Site& site, bool bare, std::array<int, 16>& values) {
  const Quantizer& quantizer = site.IntraQuantizer();
  DcRows rows = LoadDcs(values);
  const int doublings = bare && Drifts(site, rows) ? 1 : 0;
  const auto cut = hn::Set(kDcRow, quantizer.cut / 4 >> doublings);
  Repeat<4, true>([&](int y) DCTSIM_LAMBDA { rows[y] -= hn::Clamp(rows[y], hn::Neg(cut), cut); });
  Hadamard(rows);
  Repeat<4, true>([&](int y) DCTSIM_LAMBDA {
    rows[y] = hn::ShiftLeftSame(LevelsOf(rows[y], quantizer, 2 + doublings), doublings);
    const hn::FixedTag<std::int16_t, 4> words;
    hn::StoreU(hn::DemoteTo(words, rows[y]), words, &site.levels.luma_dc[std::size_t{4} * y]);
  });
  const bool any =
      !hn::AllTrue(kDcRow, (rows[0] | rows[1] | rows[2] | rows[3]) == hn::Zero(kDcRow));
  if (any) ScaleLumaDc(quantizer.step, rows);
  StoreDcs(rows, values);
  return any;
}

HWY_INLINE bool CodeChromaDc(const Quantizer& quantizer, std::array<int, 8>& values,
                             Levels& levels) {
  ChromaDcRows rows;
  rows[0] = hn::LoadU(kDcRow, &values[0]);
  rows[1] = hn::LoadU(kDcRow, &values[4]);
  ChromaHadamard(rows);
  for (DcRow& row : rows.data) row = LevelsOf(row, quantizer, 1);
  const Part by_plane =
      Pack(ZipLow<std::int64_t>(rows[0], rows[1]), ZipHigh<std::int64_t>(rows[0], rows[1]));
  const hn::Half<decltype(kPart)> four;
  hn::StoreU(hn::LowerHalf(four, by_plane), four, levels.chroma_dc[0].data());
  hn::StoreU(hn::UpperHalf(four, by_plane), four, levels.chroma_dc[1].data());
  const bool any = !hn::AllTrue(kPart, by_plane == hn::Zero(kPart));
  if (any) ScaleChromaDc(quantizer.step, rows);
  hn::StoreU(rows[0], kDcRow, &values[0]);
  hn::StoreU(rows[1], kDcRow, &values[4]);
  return any;
}

}  // namespace dctsim::h264::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_H264_ENCODER_DC_INL_H_
