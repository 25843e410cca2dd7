// Most residuals are all but flat along each row of a block. That can be seen in half the time of a
// transform's first pass, which then needs only the sums of the rows.

#if defined(DCTSIM_SRC_KERNEL_FLAT_ROWS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_KERNEL_FLAT_ROWS_INL_H_
#undef DCTSIM_SRC_KERNEL_FLAT_ROWS_INL_H_
#else
#define DCTSIM_SRC_KERNEL_FLAT_ROWS_INL_H_
#endif

#include "simd/parts-inl.h"
#include "transform/slots.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

// For a predicted tile of 8x8 blocks. Gives the sums of the residual's rows, paired as SamplesIn
// says, and returns whether each block's unevenness (column_bound.h) is below `limit`.
inline HWY_NOINLINE bool SumFlatRows(const std::uint8_t* samples, std::ptrdiff_t stride,
                                     const std::uint8_t* prediction, int limit, Line<8>& sums) {
  Vectors<Sums, 4> squares;  // Of a macroblock's four blocks. Each fills a part.
  Repeat<4, true>([&](int i) DCTSIM_LAMBDA { squares[i] = hn::Zero(kSums); });
  const auto row_at = [&](int y) DCTSIM_LAMBDA {
    Vectors<Sums, 2> halves;
    Repeat<2, true>([&](int half) DCTSIM_LAMBDA {
      const std::ptrdiff_t row = 8 * half + y;
      const Bytes own = hn::LoadU(kBytes, samples + row * stride);
      const Bytes other = hn::LoadU(kBytes, prediction + row * kVectorBytes);
      const Pairs left = WeighBytes(ZipLow<std::uint8_t>(own, other), 1, -1);
      const Pairs right = WeighBytes(ZipHigh<std::uint8_t>(own, other), 1, -1);
      squares[2 * half] = Settled(DotAdd(left, left, squares[2 * half]));
      squares[2 * half + 1] = Settled(DotAdd(right, right, squares[2 * half + 1]));
      halves[half] = Cast<std::int32_t>(hn::SumsOf8(own)) - Cast<std::int32_t>(hn::SumsOf8(other));
    });
    return Cast<std::int32_t>(Pack(halves[0], halves[1]));
  };
  // The unevenness is 8 times the samples' squares, less the squares of the rows' sums.
  Sums allowed = hn::Set(kSums, limit);
  Repeat<4, true>([&](int pair) DCTSIM_LAMBDA {
    const IndexPair y = SamplesIn(8, pair);
    const Pairs both = Cast<std::int16_t>(row_at(y.low) | hn::ShiftLeft<16>(row_at(y.high)));
    allowed = DotAdd(both, both, allowed);
    sums[pair] = both;
  });
  ZipRounds<std::int32_t, 2>(squares);
  return hn::AllTrue(kSums,
                     hn::ShiftLeft<3>(squares[0] + squares[1] + squares[2] + squares[3]) < allowed);
}

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_KERNEL_FLAT_ROWS_INL_H_
