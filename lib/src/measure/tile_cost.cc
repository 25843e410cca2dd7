#include "measure/tile_cost.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "measure/tile_cost.cc"
#include <hwy/foreach_target.h>

#include "measure/bit_count-inl.h"
#include "simd/parts-inl.h"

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
  constexpr int kHeight = ShapeOf(N, kLanes).height();
  Sums sums = hn::Zero(kSums);
  const auto add = [&](Bytes a, Bytes b) DCTSIM_LAMBDA {
    const Pairs low = WeighBytes(ZipLow<std::uint8_t>(a, b), 1, -1);
    const Pairs high = WeighBytes(ZipHigh<std::uint8_t>(a, b), 1, -1);
    sums += Dot(low, low) + Dot(high, high);
  };
  for (int x = 0; x < kWidth; x += kVectorBytes) {
    const auto coded = [&](std::ptrdiff_t y) DCTSIM_LAMBDA {
      return hn::LoadU(kBytes, tile.samples + y * tile.stride + x);
    };
    const auto source = [&](std::ptrdiff_t y)
                            DCTSIM_LAMBDA { return hn::Load(kBytes, copy + y * kWidth + x); };
    if (part.width == kWidth && part.height == kHeight) {
      Repeat<kHeight, N == 8>([&](int y) DCTSIM_LAMBDA { add(coded(y), source(y)); });
      continue;
    }
    const auto before = [x](int column) HWY_ATTR {
      return hn::FirstN(kBytes, std::clamp(column - x, 0, kVectorBytes));
    };
    const auto inside = hn::AndNot(before(part.x), before(part.x + part.width));
    for (int y = part.y; y < part.y + part.height; ++y) {
      add(hn::IfThenElse(inside, coded(y), source(y)), source(y));
    }
  }
  return hn::GetLane(hn::SumOfLanes(kSums, sums));
}

template <int N>
constexpr TileCost kTileCost = {BitCounter<N>::Count, CopySamples<N>, SquaredError<N>};

LaneSet FindLevels(const Pair* levels, LaneSet intra, LanePositions& positions) {
  return PositionFinder<8>::InEachLane(levels, intra, positions);
}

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

HWY_EXPORT(FindLevels);
HWY_EXPORT(TileCostFor);

LevelFinder ChooseLevelFinder(Target target) {
  return target.Select(HWY_DISPATCH_TABLE(FindLevels));
}

TileCost ChooseTileCost(Target target, int block_size) {
  return target.Select(HWY_DISPATCH_TABLE(TileCostFor))(block_size);
}

}  // namespace dctsim
#endif
