// A macroblock's luma as sixteen subblocks, while it is on trial. Each predicts from the
// reconstruction of those before it, so to try them is to code them.

#if defined(DCTSIM_SRC_CODEC_WEBP_ENCODER_SPLIT_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_WEBP_ENCODER_SPLIT_INL_H_
#undef DCTSIM_SRC_CODEC_WEBP_ENCODER_SPLIT_INL_H_
#else
#define DCTSIM_SRC_CODEC_WEBP_ENCODER_SPLIT_INL_H_
#endif

#include "codec/webp/encoder/site.h"
#include "codec/webp/standard/prediction-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::webp::HWY_NAMESPACE {

inline constexpr int kAtOnce = std::tuple_size_v<Places>;

// A subblock can go beside the one that is a row up and two to the right. One that has no such
// partner fills both parts.
inline constexpr auto kTurns = [] {
  std::array<Places, kAtOnce == 1 ? 16 : 10> turns = {};
  for (int i = 0; i < 16; ++i) {
    const Point at = {i % 4, i / 4};
    Places& turn = turns[kAtOnce == 1 ? i : at.x + 2 * at.y];
    if (at.y == 0 || at.x >= 2) turn.front() = PlaceOf(at.x, at.y);
    turn.back() = PlaceOf(at.x, at.y);
  }
  return turns;
}();

struct Split {
  HWY_INLINE Split(const Site& site, const Border& border, const Samples& source) : blocks(border) {
    for (int y = 0; y < 4; ++y) {
      Vectors<PartBytes, 4> quads;
      Repeat<4, true>([&](int i) DCTSIM_LAMBDA {
        quads[i] = hn::Load(kPartBytes, &source[(4 * y + i) * kStride]);
      });
      TransposeQuads(quads);
      Repeat<4, true>([&](int x) DCTSIM_LAMBDA {
        sources.data[PlaceOf(x, y)] = Shuffled(quads[x], kTransposed);
      });
      modes[PlaceOf(y, -1)] = site.above.seam.modes[y];
      modes[PlaceOf(-1, y)] = site.left.seam.modes[y];
    }
  }

  HWY_INLINE RowBytes SourcesAt(const Places& places) const {
    return Joined(
        kRowBytes, [&](int i) DCTSIM_LAMBDA { return sources.data[places[i]]; }, 0);
  }

  HWY_INLINE void Adopt(Macroblock& macroblock, Samples& output) {
    for (int i = 0; i < 16; ++i) macroblock.luma[i] = modes[PlaceOf(i % 4, i / 4)];
    blocks.Store(output.data());
  }

  HWY_INLINE void StoreLevels(Levels& to) const {
    for (int i = 0; i < 64; ++i) {
      const int y = i / 4;
      std::copy_n(levels[PlaceOf(i % 4, y / 4)][y % 4].begin(), 4,
                  &to.blocks[y * kStride + i % 4 * 4]);
    }
  }

  Subblocks blocks;
  Vectors<PartBytes, kPlaces> sources;  // By columns.
  std::array<std::array<std::array<std::int16_t, 4>, 4>, kPlaces> levels;
  std::array<Prediction, kPlaces> modes;
};

}  // namespace dctsim::webp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_WEBP_ENCODER_SPLIT_INL_H_
