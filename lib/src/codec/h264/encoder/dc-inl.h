// Codes the DC coefficients of 4x4 blocks, through their second transforms. Each function takes
// those coefficients row by row, gives the levels, and leaves the scaled values in place of the
// coefficients. It returns whether there is a level.

#if defined(DCTSIM_SRC_CODEC_H264_ENCODER_DC_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_H264_ENCODER_DC_INL_H_
#undef DCTSIM_SRC_CODEC_H264_ENCODER_DC_INL_H_
#else
#define DCTSIM_SRC_CODEC_H264_ENCODER_DC_INL_H_
#endif

#include <cstdlib>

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

// `bare` if the blocks have no other level.
HWY_INLINE bool CodeLumaDc(Site& site, bool bare, std::array<int, 16>& values) {
  const Quantizer& quantizer = site.IntraQuantizer();
  DcRows rows;
  Repeat<4, true>([&](int y)
                      DCTSIM_LAMBDA { rows[y] = hn::LoadU(kDcRow, &values[std::size_t{4} * y]); });
  const int doublings = bare && Drifts(site, rows) ? 1 : 0;
  const auto cut = hn::Set(kDcRow, quantizer.cut / 4 >> doublings);
  Repeat<4, true>([&](int y) DCTSIM_LAMBDA { rows[y] -= hn::Clamp(rows[y], hn::Neg(cut), cut); });
  Hadamard(rows);
  const auto zero = hn::Zero(kDcRow);
  Repeat<4, true>([&](int y) DCTSIM_LAMBDA {
    // In 64ths of a step.
    const auto size = hn::ShiftRightSame(
        hn::Abs(rows[y]) * hn::Set(kDcRow, quantizer.small.factor[0][0]), 12 + doublings);
    const auto level = hn::ShiftLeftSame(
        hn::ShiftRight<6>(hn::Max(size + hn::Set(kDcRow, quantizer.dc_rounding), zero)), doublings);
    rows[y] = hn::IfThenElse(rows[y] < zero, hn::Neg(level), level);
    const hn::FixedTag<std::int16_t, 4> words;
    hn::StoreU(hn::DemoteTo(words, rows[y]), words, &site.levels.luma_dc[std::size_t{4} * y]);
  });
  const bool any = !hn::AllTrue(kDcRow, (rows[0] | rows[1] | rows[2] | rows[3]) == zero);
  if (any) ScaleLumaDc(quantizer.step, rows);
  Repeat<4, true>([&](int y)
                      DCTSIM_LAMBDA { hn::StoreU(rows[y], kDcRow, &values[std::size_t{4} * y]); });
  return any;
}

HWY_INLINE bool CodeChromaDc(const Quantizer& quantizer, std::array<int, 4>& values,
                             std::array<std::int16_t, 4>& levels) {
  values = ChromaHadamard(values);
  int any = 0;
  for (int i = 0; i < 4; ++i) {
    const int size = std::abs(values[i]) * quantizer.small.factor[0][0] >> 11;  // As above.
    const int level = std::max(size + quantizer.dc_rounding, 0) >> 6;
    values[i] = values[i] < 0 ? -level : level;
    levels[i] = static_cast<std::int16_t>(values[i]);
    any |= level;
  }
  if (any != 0) ScaleChromaDc(quantizer.step, values);
  return any != 0;
}

}  // namespace dctsim::h264::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_H264_ENCODER_DC_INL_H_
