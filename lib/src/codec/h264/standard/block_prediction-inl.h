// Intra prediction of 4x4 and 8x8 blocks (8.3.1.2 and 8.3.2.2).
//
// The samples around a block form one line: up its left side, through the corner, and along its
// top. Every directional mode copies each sample from that line, or from the line filtered with two
// taps or with three. So a mode is a shuffle.

#if defined(DCTSIM_SRC_CODEC_H264_STANDARD_BLOCK_PREDICTION_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_H264_STANDARD_BLOCK_PREDICTION_INL_H_
#undef DCTSIM_SRC_CODEC_H264_STANDARD_BLOCK_PREDICTION_INL_H_
#else
#define DCTSIM_SRC_CODEC_H264_STANDARD_BLOCK_PREDICTION_INL_H_
#endif

#include <cstring>

#include "codec/h264/standard/rows-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::h264::HWY_NAMESPACE {

// A place on the line, counted from the corner toward the top. A mean of two is of that sample and
// the next.
struct Tap {
  enum Filter { kNone, kTwo, kThree };

  Filter filter = kNone;
  int place = 0;
};

constexpr Tap TapOf(int n, BlockMode mode, int x, int y) {
  const auto by_parity = [](int z, int two, int three) {
    return z % 2 == 0 ? Tap{Tap::kTwo, two} : Tap{Tap::kThree, three};
  };
  switch (mode) {
    case BlockMode::kVertical:
    case BlockMode::kDc:
      return {Tap::kNone, 1 + x};
    case BlockMode::kHorizontal:
      return {Tap::kNone, -1 - y};
    case BlockMode::kDownLeft:
      return {Tap::kThree, 2 + x + y};
    case BlockMode::kDownRight:
      return {Tap::kThree, x - y};
    case BlockMode::kVerticalRight:
      return 2 * x - y < -1 ? Tap{Tap::kThree, 2 * x - y + 1} : by_parity(y, x - y / 2, x - y / 2);
    case BlockMode::kHorizontalDown:
      return 2 * y - x < -1 ? Tap{Tap::kThree, x - 2 * y - 1}
                            : by_parity(x, x / 2 - y - 1, x / 2 - y);
    case BlockMode::kVerticalLeft:
      return by_parity(y, 1 + x + y / 2, 2 + x + y / 2);
    case BlockMode::kHorizontalUp:
      return x + 2 * y > 2 * n - 3 ? Tap{Tap::kTwo, -n - 1}
                                   : by_parity(x, -2 - y - x / 2, -2 - y - x / 2);
  }
  return {};
}

// Which of a block's neighbours have been coded.
struct Available {
  bool left;
  bool above;
  bool above_right;

  constexpr bool Offers(BlockMode mode) const {
    if (mode == BlockMode::kDc) return true;
    if (mode == BlockMode::kHorizontal || mode == BlockMode::kHorizontalUp) return left;
    if (mode == BlockMode::kVertical || mode == BlockMode::kDownLeft ||
        mode == BlockMode::kVerticalLeft) {
      return above;
    }
    return left && above;
  }
};

template <int N>
class BlockPredictor {
 public:
  static constexpr int kSamples = N * N;
  static constexpr int kAtOnce = std::min(kSamples, 2 * kWidth);
  static constexpr hn::FixedTag<std::uint8_t, kAtOnce> kTag = {};
  using V = hn::Vec<decltype(kTag)>;

  // `block` points into an image that has room for all its neighbours, available or not.
  HWY_INLINE BlockPredictor(const std::uint8_t* block, std::ptrdiff_t stride, Available available) {
    std::uint8_t* const line = &line_[kCorner];
    std::memcpy(line + 1, block - stride, std::size_t{2} * N);
    if (!available.above_right) std::memset(line + 1 + N, block[N - 1 - stride], N);
    Repeat<N + 1, true>([&](int i) DCTSIM_LAMBDA { line[-i] = block[(i - 1) * stride - 1]; });
    if constexpr (N == 8) {
      if (available.left != available.above) line[0] = line[available.left ? -1 : 1];
      RepeatEnds();
      const PartBytes low = ThreeTaps(kPartBytes, line - N);
      const PartBytes high = ThreeTaps(kPartBytes, line + 1);
      hn::StoreU(low, kPartBytes, line - N);
      hn::StoreU(high, kPartBytes, line + 1);
    }
    RepeatEnds();

    int sum = 0;
    Repeat<N, true>([&](int i) DCTSIM_LAMBDA {
      sum += line[available.left ? -1 - i : 1 + i] + line[available.above ? 1 + i : -1 - i];
    });
    mean_ =
        static_cast<std::uint8_t>(available.left || available.above ? (sum + N) / (2U * N) : 128);
  }

  // The samples of the block, row by row, from `first` on.
  template <BlockMode kMode>
  HWY_INLINE V Predict(int first) const {
    if constexpr (kMode == BlockMode::kDc) return hn::Set(kTag, mean_);
    const std::uint8_t* const window = &line_[kCorner + WindowOf(kMode)];
    const auto from = [&](V values, const Picks& picks) DCTSIM_LAMBDA {
      return hn::TableLookupBytesOr0(values, hn::Load(kTag, &picks[first]));
    };
    if constexpr (TapOf(N, kMode, 0, 0).filter == Tap::kNone) {
      return from(Load(kTag, window), kPicks<kMode, Tap::kNone>);
    } else if constexpr (kMode == BlockMode::kDownLeft || kMode == BlockMode::kDownRight) {
      return from(ThreeTaps(kTag, window), kPicks<kMode, Tap::kThree>);
    } else {
      return from(hn::AverageRound(Load(kTag, window), Load(kTag, window + 1)),
                  kPicks<kMode, Tap::kTwo>) |
             from(ThreeTaps(kTag, window), kPicks<kMode, Tap::kThree>);
    }
  }

 private:
  static constexpr int kCorner = 15;

  // The first of sixteen places that hold all the mode's taps. Modes share them where they can.
  static constexpr int WindowOf(BlockMode mode) {
    if (N == 4 || mode == BlockMode::kHorizontal || mode == BlockMode::kHorizontalUp ||
        mode == BlockMode::kHorizontalDown) {
      return -N - 1;
    }
    return mode == BlockMode::kDownRight || mode == BlockMode::kVerticalRight ? -7 : 1;
  }

  struct alignas(32) Picks : std::array<std::uint8_t, kSamples> {};

  template <BlockMode kMode, Tap::Filter kFilter>
  static constexpr Picks kPicks = [] {
    Picks picks = {};
    for (int i = 0; i < kSamples; ++i) {
      const Tap tap = TapOf(N, kMode, i % N, i / N);
      picks[i] = static_cast<std::uint8_t>(tap.filter == kFilter ? tap.place - WindowOf(kMode)
                                                                 : Shuffle::kZero);
    }
    return picks;
  }();

  template <class Tag>
  static HWY_INLINE hn::Vec<Tag> Load(Tag tag, const std::uint8_t* window) {
    return hn::LoadDup128(tag, window);
  }

  // (a + 2b + c + 2) >> 2 is the rounded mean of b and of the mean of a and c rounded down.
  template <class Tag>
  static HWY_INLINE hn::Vec<Tag> ThreeTaps(Tag tag, const std::uint8_t* window) {
    const auto a = Load(tag, window - 1);
    const auto c = Load(tag, window + 1);
    return hn::AverageRound(hn::AverageRound(a, c) - ((a ^ c) & hn::Set(tag, 1)),
                            Load(tag, window));
  }

  HWY_INLINE void RepeatEnds() {
    line_[kCorner - N - 1] = line_[kCorner - N];
    line_[kCorner + 2 * N + 1] = line_[kCorner + 2 * N];
  }

  alignas(16) std::array<std::uint8_t, 48> line_ = {};
  std::uint8_t mean_;
};

}  // namespace dctsim::h264::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_H264_STANDARD_BLOCK_PREDICTION_INL_H_
