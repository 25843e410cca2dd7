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

  // `block` points into an image that has room for all its neighbours, available or not. They have
  // only just been stored, so a load that spanned two of those stores would stall.
  HWY_INLINE BlockPredictor(const std::uint8_t* block, std::ptrdiff_t stride, Available available) {
    const std::uint8_t* const above = block - stride;
    std::uint64_t column = 0;
    Repeat<N, true>([&](int y) DCTSIM_LAMBDA {
      column |= std::uint64_t{block[y * stride - 1]} << (56 - 8 * y);
    });
    const std::uint8_t* const corner = available.left == available.above ? above - 1
                                       : available.left                  ? block - 1
                                                                         : above;
    left_ =
        RepeatBottom(hn::CombineShiftRightBytes<1>(kTag, hn::Set(kTag, *corner), Splat(column)));
    const V beyond = available.above_right ? SplatRow(above + N) : hn::Set(kTag, above[N - 1]);
    top_ = ZipLow<Side>(SplatRow(above), beyond);
    if constexpr (N == 8) {
      const V left = RepeatBottom(ThreeTaps<kLeftmost>());
      top_ = ThreeTaps<1>();
      left_ = left;
    } else {
      static constexpr Shuffle kRepeatEnd = Shuffle::From([](int i) { return std::min(i, 7); });
      top_ = Shuffled(top_, kRepeatEnd);
    }
    mean_ = available.left || available.above ? Mean(available) : hn::Set(kTag, 128);
  }

  // The samples of the block, row by row, from `first` on.
  template <BlockMode kMode>
  HWY_INLINE V Predict(int first) const {
    if constexpr (kMode == BlockMode::kDc) return mean_;
    constexpr int kWindow = WindowOf(kMode);
    const auto from = [&](V values, const Picks& picks) DCTSIM_LAMBDA {
      return hn::TableLookupBytesOr0(values, hn::Load(kTag, &picks[first]));
    };
    if constexpr (TapOf(N, kMode, 0, 0).filter == Tap::kNone) {
      return from(Window<kWindow>(), kPicks<kMode, Tap::kNone>);
    } else if constexpr (kMode == BlockMode::kDownLeft || kMode == BlockMode::kDownRight) {
      return from(ThreeTaps<kWindow>(), kPicks<kMode, Tap::kThree>);
    } else {
      return from(hn::AverageRound(Window<kWindow>(), Window<kWindow + 1>()),
                  kPicks<kMode, Tap::kTwo>) |
             from(ThreeTaps<kWindow>(), kPicks<kMode, Tap::kThree>);
    }
  }

 private:
  using Side = std::conditional_t<N == 4, std::uint32_t, std::uint64_t>;  // N samples.

  static constexpr int kLeftmost = -15;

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

  template <class T>
  static HWY_INLINE V Splat(T samples) {
    return hn::BitCast(kTag, hn::Set(hn::Repartition<T, decltype(kTag)>(), samples));
  }

  static HWY_INLINE V SplatRow(const std::uint8_t* row) { return BroadcastFrom<Side>(kTag, row); }

  static HWY_INLINE V RepeatBottom(V left) {
    static constexpr Shuffle kFrom = Shuffle::From([](int i) { return std::max(i, 15 - N); });
    return Shuffled(left, kFrom);
  }

  // Sixteen places from kFirst on. The ends of the line repeat.
  template <int kFirst>
  HWY_INLINE V Window() const {
    if constexpr (kFirst <= kLeftmost || kFirst >= 1) {
      static constexpr Shuffle kFrom = Shuffle::From(
          [](int i) { return std::clamp(i + kFirst - (kFirst < 0 ? kLeftmost : 1), 0, 15); });
      const V half = kFirst < 0 ? left_ : top_;
      return kFirst == kLeftmost || kFirst == 1 ? half : Shuffled(half, kFrom);
    } else {
      return hn::CombineShiftRightBytes<kFirst - kLeftmost>(kTag, top_, left_);
    }
  }

  template <int kFirst>
  HWY_INLINE V ThreeTaps() const {
    return Smoothed(Window<kFirst - 1>(), Window<kFirst>(), Window<kFirst + 1>());
  }

  // Where one side is missing, the other counts twice.
  HWY_INLINE V Mean(Available available) const {
    const V left = Window<-N>();
    auto sums =
        hn::SumsOf8(ZipLow<Side>(available.left ? left : top_, available.above ? top_ : left));
    if constexpr (N == 8) sums += hn::Shuffle01(sums);
    constexpr int kBits = N == 4 ? 3 : 4;
    const V mean = Cast<std::uint8_t>(Rounded<kBits>(Cast<std::int16_t>(sums)));
    return hn::TableLookupBytes(mean, hn::Zero(kTag));
  }

  // In every part.
  V left_;  // The places from kLeftmost to the corner.
  V top_;   // Those after it.
  V mean_;
};

}  // namespace dctsim::h264::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_H264_STANDARD_BLOCK_PREDICTION_INL_H_
