#include "measure/tile_cost.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "measure/tile_cost.cc"
#include <hwy/foreach_target.h>

#include "measure/bit_count-inl.h"
#include "simd/operations-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {
namespace {

template <int N>
void CopySamples(const Tile& tile, std::uint8_t* copy) {
  constexpr TileShape kShape = ShapeOf(N, kLanes);
  const std::uint8_t* const samples = tile.samples;
  const std::ptrdiff_t stride = tile.stride;
  for (std::ptrdiff_t y = 0; y < kShape.height(); ++y) {
    for (int x = 0; x < kShape.width(); x += kVectorBytes) {
      hn::Store(hn::LoadU(kBytes, samples + y * stride + x), kBytes, copy + y * kShape.width() + x);
    }
  }
}

// The largest tile's sum stays below 2^30.
template <int N>
int SquaredError(const Tile& tile, const std::uint8_t* copy, const Rect& part) {
  constexpr int kWidth = ShapeOf(N, kLanes).width();
  Sums even = hn::Zero(kSums);
  Sums odd = hn::Zero(kSums);
  for (int x = 0; x < kWidth; x += kVectorBytes) {
    const auto before = [x](int column) HWY_ATTR {
      return hn::FirstN(kBytes, std::clamp(column - x, 0, kVectorBytes));
    };
    const auto inside = hn::AndNot(before(part.x), before(part.x + part.width));
    for (std::ptrdiff_t y = part.y; y < part.y + part.height; ++y) {
      const Bytes a = hn::LoadU(kBytes, tile.samples + y * tile.stride + x);
      const Bytes b = hn::Load(kBytes, copy + y * kWidth + x);
      const auto errors =
          hn::BitCast(kUnsignedPairs, hn::IfThenElseZero(inside, hn::Max(a, b) - hn::Min(a, b)));
      const Pairs low = hn::BitCast(kPairs, errors & hn::Set(kUnsignedPairs, 0xFF));
      const Pairs high = hn::BitCast(kPairs, hn::ShiftRight<8>(errors));
      even += Dot(low, low);
      odd += Dot(high, high);
    }
  }
  return hn::GetLane(hn::SumOfLanes(kSums, even + odd));
}

template <int N>
constexpr TileCost kTileCost = {BitCounter<N>::Count, CopySamples<N>, SquaredError<N>};

TileCost TileCostFor(int n) {
  if (n == 4) return kTileCost<4>;
  if (n == 8) return kTileCost<8>;
  return n == 16 ? kTileCost<16> : kTileCost<32>;
}

}  // namespace
}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dctsim {

HWY_EXPORT(TileCostFor);

TileCost ChooseTileCost(Target target, int block_size) {
  return target.Select(HWY_DISPATCH_TABLE(TileCostFor))(block_size);
}

}  // namespace dctsim
#endif
