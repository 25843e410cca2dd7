// The DC coefficients of a macroblock's 4x4 blocks, which H.264 and VP8 take out and transform
// again.

#if defined(DCTSIM_SRC_TRANSFORM_BLOCK_DCS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_TRANSFORM_BLOCK_DCS_INL_H_
#undef DCTSIM_SRC_TRANSFORM_BLOCK_DCS_INL_H_
#else
#define DCTSIM_SRC_TRANSFORM_BLOCK_DCS_INL_H_
#endif

#include "simd/words-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

// Those of a row of blocks.
inline constexpr hn::FixedTag<std::int32_t, 4> kDcRow;
using DcRow = hn::Vec<decltype(kDcRow)>;
using DcRows = Vectors<DcRow, 4>;

// Moves them out of the first row of the coefficients of blocks that stand side by side.
HWY_INLINE void TakeDcs(Row& first_row, int* dcs) {
  const hn::Repartition<std::int64_t, decltype(kRow)> blocks;
  const hn::Rebind<std::int32_t, decltype(blocks)> each;
  const auto wide = Dot(first_row, Cast<std::int16_t>(hn::Set(blocks, 1)));
  hn::StoreU(hn::LowerHalf(each, hn::ConcatEven(hn::DFromV<decltype(wide)>(), wide, wide)), each,
             dcs);
  first_row &= Cast<std::int16_t>(hn::Set(blocks, ~0xFFFF));
}

// Such a row, with nothing but them.
HWY_INLINE Row FirstRowOf(const int* dcs) {
  const hn::Repartition<std::uint64_t, decltype(kRow)> blocks;
  const auto values = hn::LoadU(hn::Rebind<std::int32_t, decltype(blocks)>(), dcs);
  return Cast<std::int16_t>(hn::PromoteTo(blocks, Cast<std::uint32_t>(values)) &
                            hn::Set(blocks, 0xFFFF));
}

HWY_INLINE DcRows LoadDcs(const std::array<int, 16>& dcs) {
  DcRows rows;
  Repeat<4, true>([&](std::size_t y)
                      DCTSIM_LAMBDA { rows.data[y] = hn::LoadU(kDcRow, &dcs[4 * y]); });
  return rows;
}

HWY_INLINE void StoreDcs(const DcRows& rows, std::array<int, 16>& dcs) {
  Repeat<4, true>([&](std::size_t y)
                      DCTSIM_LAMBDA { hn::StoreU(rows.data[y], kDcRow, &dcs[4 * y]); });
}

// It is its own inverse, but for a factor of 16.
HWY_INLINE void Hadamard(DcRows& rows) {
  Repeat<2, true>([&](int /*pass*/) DCTSIM_LAMBDA {
    const DcRows v = rows;
    rows[0] = (v[0] + v[1]) + (v[2] + v[3]);
    rows[1] = (v[0] + v[1]) - (v[2] + v[3]);
    rows[2] = (v[0] - v[1]) - (v[2] - v[3]);
    rows[3] = (v[0] - v[1]) + (v[2] - v[3]);
    TransposeQuads(rows);
  });
}

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_TRANSFORM_BLOCK_DCS_INL_H_
