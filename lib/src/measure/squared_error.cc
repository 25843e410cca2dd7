#include "measure/squared_error.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "measure/squared_error.cc"
#include <hwy/foreach_target.h>

#include "simd/parts-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {
namespace {

// A lane takes at most 2^15 squares, so it stays below 2^31.
std::uint64_t SumOfSquares(const std::uint8_t* a, const std::uint8_t* b, int count) {
  Sums sums = hn::Zero(kSums);
  int i = 0;
  for (; i + kVectorBytes <= count; i += kVectorBytes) {
    const Bytes x = hn::LoadU(kBytes, a + i);
    const Bytes y = hn::LoadU(kBytes, b + i);
    const Bytes errors = hn::Max(x, y) - hn::Min(x, y);
    sums += Dot(LowBytes(errors), LowBytes(errors)) + Dot(HighBytes(errors), HighBytes(errors));
  }
  std::array<std::int32_t, kLanes> lanes;
  hn::StoreU(sums, kSums, lanes.data());
  std::uint64_t total = 0;
  for (const std::int32_t lane : lanes) total += lane;
  for (; i < count; ++i) total += static_cast<unsigned>((a[i] - b[i]) * (a[i] - b[i]));
  return total;
}

}  // namespace
}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dctsim {

HWY_EXPORT(SumOfSquares);

SquaredError ChooseSquaredError(Target target) {
  return target.Select(HWY_DISPATCH_TABLE(SumOfSquares));
}

}  // namespace dctsim
#endif
