#include "motion/compensate.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "motion/compensate.cc"
#include <hwy/foreach_target.h>

#include "motion/half_samples-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {
namespace {

// Of each lane's macroblock.
struct Decisions {
  Sums x;
  Sums y;
  Sums coding;
};

// The macroblocks of a tile, kAcross x kDown, have rows that start `pitch` apart.
template <int kAcross, int kDown>
HWY_INLINE Decisions DecisionsOf(const MacroblockMotion* first, std::ptrdiff_t pitch) {
  static_assert(sizeof(MacroblockMotion) == 16 && offsetof(MacroblockMotion, coding) == 8);
  constexpr int kInPart = kAcross / kParts;
  Vectors<Sums, 4> words;
  Repeat<4, true>([&](int lane) DCTSIM_LAMBDA {
    const MacroblockMotion* const own = first + lane / 2 % kDown * pitch + lane % kInPart;
    words[lane] = Cast<std::int32_t>(LoadParts(kBytes, reinterpret_cast<const std::uint8_t*>(own),
                                               kInPart * sizeof(MacroblockMotion)));
  });
  ZipRounds<std::int32_t, 2>(words);
  return {words[0], words[1], words[2] & hn::Set(kSums, 0xFF)};
}

// For a tile that reaches past the picture's macroblocks. Vectors there point back to its first.
template <int kAcross, int kDown>
HWY_NOINLINE Decisions DecisionsAtEdge(const MotionField& motion, Point first) {
  std::array<MacroblockMotion, std::size_t{kAcross} * kDown> all;
  for (int i = 0; i < kAcross * kDown; ++i) {
    const Point step = {i % kAcross, i / kAcross};
    const bool exists =
        first.x + step.x < motion.size().width && first.y + step.y < motion.size().height;
    all[i] = exists
                 ? motion.at(first.x + step.x, first.y + step.y)
                 : MacroblockMotion{{-2 * kMacroblockSize * step.x, -2 * kMacroblockSize * step.y},
                                    Coding::kSkip};
  }
  return DecisionsOf<kAcross, kDown>(all.data(), kAcross);
}

// A macroblock covers kWidth x kHeight samples of this plane.
template <int kWidth, int kHeight, bool kRoundsDown = false>
void PredictMacroblocks(const Compensator& compensator, Point corner, std::span<Prediction> tiles) {
  constexpr TileShape kShape = ShapeOf(8, kLanes);
  constexpr int kAcross = kShape.width() / kWidth;
  constexpr int kDown = kShape.height() / kHeight;
  const Rect& grid = compensator.plane().grid;
  const MotionField& motion = compensator.motion();
  const PlaneView reference = compensator.reference();
  const Compensation rules = compensator.rules();
  // ISO/IEC 13818-2, 7.6.3.7, and 14496-2, 7.6.4: a subsampled direction halves the vector.
  const auto halved = [&](Sums luma) DCTSIM_LAMBDA {
    return rules.favours_halves ? hn::ShiftRight<1>(luma) | (luma & hn::Set(kSums, 1))
                                : hn::ShiftRight<1>(luma - hn::ShiftRight<31>(luma));
  };

  Vectors<HalfSampleTile<kWidth, kHeight, kRoundsDown>, Predictor::kMaxTiles> aimed;
  Sums fractions = hn::Zero(kSums);
  Point first = {(corner.x - grid.x) / kWidth, (corner.y - grid.y) / kHeight};
  for (int i = 0; i < std::ssize(tiles); ++i, first.x += kAcross) {
    const bool inside =
        first.x + kAcross <= motion.size().width && first.y + kDown <= motion.size().height;
    const Decisions own =
        inside ? DecisionsOf<kAcross, kDown>(&motion.at(first.x, first.y), motion.size().width)
               : DecisionsAtEdge<kAcross, kDown>(motion, first);
    const auto intra = own.coding == hn::Set(kSums, static_cast<int>(Coding::kIntra));
    const auto skipped = own.coding == hn::Set(kSums, static_cast<int>(Coding::kSkip));
    tiles[i].codings = {.intra = LanesOf(kSums, intra), .skipped = LanesOf(kSums, skipped)};
    const Sums x = kWidth == 16 ? own.x : halved(own.x);
    const Sums y = kHeight == 16 ? own.y : halved(own.y);
    aimed[i].Aim(x, y, hn::VecFromMask(kSums, intra), reference.stride);
    fractions |= x | y | own.coding;
  }

  static_assert(static_cast<int>(Coding::kIntra) == 1, "it counts as a fraction");
  const bool plain = AllZero(Cast<std::int16_t>(fractions & hn::Set(kSums, 1)));
  const std::uint8_t* origin = reference.data + corner.y * reference.stride + corner.x;
  for (int i = 0; i < std::ssize(tiles); ++i, origin += kShape.width()) {
    std::uint8_t* const to = tiles[i].samples.data();
    plain ? aimed[i].Copy(origin, reference.stride, to)
          : aimed[i].Interpolate(origin, reference.stride, rules.intra_level, to);
  }
}

void PredictTiles(const Compensator& compensator, Point corner, std::span<Prediction> tiles) {
  const Subsampling subsampling = compensator.plane().subsampling;
  auto predict = subsampling.y == 2   ? PredictMacroblocks<8, 8>
                 : subsampling.x == 2 ? PredictMacroblocks<8, 16>
                                      : PredictMacroblocks<16, 16>;
  // Only a codec that is always 4:2:0 does.
  if (compensator.rules().rounds_down) {
    predict =
        subsampling.y == 2 ? PredictMacroblocks<8, 8, true> : PredictMacroblocks<16, 16, true>;
  }
  predict(compensator, corner, tiles);
}

}  // namespace
}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dctsim {

HWY_EXPORT(PredictTiles);

void Compensator::Predict(Point corner, std::span<Prediction> tiles) const {
  target_.Select(HWY_DISPATCH_TABLE(PredictTiles))(*this, corner, tiles);
}

}  // namespace dctsim
#endif
