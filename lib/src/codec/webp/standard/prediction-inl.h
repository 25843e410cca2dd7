// Intra prediction (section 12).

#if defined(DCTSIM_SRC_CODEC_WEBP_STANDARD_PREDICTION_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_WEBP_STANDARD_PREDICTION_INL_H_
#undef DCTSIM_SRC_CODEC_WEBP_STANDARD_PREDICTION_INL_H_
#else
#define DCTSIM_SRC_CODEC_WEBP_STANDARD_PREDICTION_INL_H_
#endif

#include <algorithm>

#include "codec/webp/standard/border.h"
#include "codec/webp/standard/transform-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::webp::HWY_NAMESPACE {

// For the left and the right eight columns. Where one side is missing, the other counts twice.
template <bool kChroma>
HWY_INLINE std::array<int, 2> MeansOf(const Border& border) {
  if (!border.has_top && !border.has_left) return {128, 128};
  const auto sums = hn::SumsOf8(hn::Load(
                        kPartBytes, (border.has_top ? border.top : border.left)[kChroma].data())) +
                    hn::SumsOf8(hn::Load(
                        kPartBytes, (border.has_left ? border.left : border.top)[kChroma].data()));
  const auto first = static_cast<int>(hn::GetLane(sums));
  const auto second = static_cast<int>(hn::ExtractLane(sums, 1));
  if (kChroma) return {(first + 8) >> 4, (second + 8) >> 4};
  return {(first + second + 16) >> 5, (first + second + 16) >> 5};
}

// Of the 16 rows of luma, or the 8 of chroma.
template <bool kChroma>
HWY_INLINE void PredictWhole(const Border& border, Prediction mode, std::uint8_t* to) {
  constexpr int kSide = kChroma ? 8 : 16;
  const RowBytes top = hn::LoadDup128(kRowBytes, border.top[kChroma].data());
  const RowBytes left = hn::LoadDup128(kRowBytes, border.left[kChroma].data());
  const auto halves = [](int first, int second) DCTSIM_LAMBDA {
    return ZipLow<std::uint64_t>(hn::Set(kRowBytes, first), hn::Set(kRowBytes, second));
  };
  const auto fill = [&](const auto& rows_beside) DCTSIM_LAMBDA {
    Repeat<kSide * kStride / sizeof(RowBytes), true>([&](int i) DCTSIM_LAMBDA {
      const std::size_t at = i * sizeof(RowBytes);
      hn::Store(rows_beside(hn::TableLookupBytes(left, hn::Load(kRowBytes, &kBeside<kSide>[at]))),
                kRowBytes, to + at);
    });
  };
  if (mode == Prediction::kVertical) {
    return fill([&](RowBytes /*left*/) DCTSIM_LAMBDA { return top; });
  }
  if (mode == Prediction::kHorizontal) {
    return fill([](RowBytes beside) DCTSIM_LAMBDA { return beside; });
  }
  if (mode == Prediction::kTrueMotion) {
    const RowBytes corner = halves(border.corner[kChroma ? 1 : 0], border.corner[kChroma ? 2 : 0]);
    const RowBytes rise = hn::SaturatedSub(top, corner);
    const RowBytes fall = hn::SaturatedSub(corner, top);
    return fill([&](RowBytes beside) DCTSIM_LAMBDA {
      return hn::SaturatedSub(hn::SaturatedAdd(beside, rise), fall);
    });
  }
  const auto [first, second] = MeansOf<kChroma>(border);
  const RowBytes mean = halves(first, second);
  fill([&](RowBytes /*left*/) DCTSIM_LAMBDA { return mean; });
}

// Subblocks are held column by column in one vector. This takes them to and from rows.
inline constexpr Shuffle kTransposed = Shuffle::From([](int i) { return i % 4 * 4 + i / 4; });

inline constexpr int kOfTwo = 16;

// Section 12.3: the place along the edge that a sample is smoothed around, or kOfTwo plus the
// first of the two that it is the mean of.
constexpr int PickFor(Prediction mode, int x, int y) {
  using enum Prediction;
  if (mode == kVertical) return 6 + x;
  if (mode == kHorizontal) return 4 - y;
  if (mode == kLeftDown) return 7 + x + y;
  if (mode == kRightDown) return 5 + x - y;
  if (mode == kVerticalRight) {
    return 2 * x - y < -1 ? 6 - y : 5 + x - y / 2 + (y % 2 == 0 ? kOfTwo : 0);
  }
  if (mode == kHorizontalDown) {
    return 2 * y - x < -1 ? 4 + x : 5 - y + x / 2 + (x % 2 == 0 ? kOfTwo - 1 : 0);
  }
  if (mode == kVerticalLeft) {
    return x == 3 && y > 1 ? 9 + y : 7 + x + y / 2 + (y % 2 == 0 ? kOfTwo - 1 : 0);
  }
  const int along = x + 2 * y;
  return along > 5 ? kOfTwo : 3 - along / 2 + (along % 2 == 0 ? kOfTwo : 0);
}

// Counts the subblocks of a macroblock and of a rim around it, row by row.
using Place = std::ptrdiff_t;
inline constexpr Place kPlacesInRow = 6;
inline constexpr Place kPlaces = 5 * kPlacesInRow;
constexpr Place PlaceOf(int x, int y) { return kPlacesInRow * (y + 1) + x + 1; }

// One for each part of a vector.
using Places = std::array<Place, kWidth / 8>;

// The reconstructed subblocks of a macroblock, with a rim of others that hold its border.
class Subblocks {
 public:
  HWY_INLINE explicit Subblocks(const Border& border) {
    static constexpr Shuffle kAsLastRow = Shuffle::From([](int i) { return i / 4; });
    static constexpr Shuffle kAsLastColumn = Shuffle::From([](int i) { return i % 4; });
    const auto four = [](const std::uint8_t* samples) DCTSIM_LAMBDA {
      return Cast<std::uint8_t>(
          BroadcastPair(kPart, reinterpret_cast<const std::int16_t*>(samples)));
    };
    At(-1, -1) = hn::Set(kPartBytes, border.corner[0]);
    for (int i = 0; i < 4; ++i) {
      At(i, -1) = Shuffled(four(&border.top[0][std::size_t{4} * i]), kAsLastRow);
      At(-1, i) = Shuffled(four(&border.left[0][std::size_t{4} * i]), kAsLastColumn);
      // All rows look to the macroblock above and to the right.
      At(4, i - 1) = Shuffled(four(border.top_right.data()), kAsLastRow);
    }
  }

  HWY_INLINE PartBytes& operator[](Place place) { return blocks_.data[place]; }

  HWY_INLINE void Predict(const Places& places, Vectors<RowBytes, kSubblockModes>& all) {
    // The left column upward, the corner and the row above, with both ends twice.
    static constexpr auto kFrom = [] {
      std::array<Shuffle, 4> from = {};
      for (int i = 0; i < 16; ++i) {
        for (Shuffle& each : from) each[i] = Shuffle::kZero;
        from[i < 5    ? 0
             : i < 6  ? 1
             : i < 10 ? 2
                      : 3][i] = i < 5   ? std::min(16 - i, 15)
                                : i < 6 ? 15
                                        : (std::min(i, 13) - 6) % 4 * 4 + 3;
      }
      return from;
    }();
    const auto near = [&](int x, int y) DCTSIM_LAMBDA {
      return Joined(
          kRowBytes,
          [&](int i) DCTSIM_LAMBDA { return (&(*this)[places[i]])[y * kPlacesInRow + x]; }, 0);
    };
    const RowBytes edge = (Shuffled(near(-1, 0), kFrom[0]) | Shuffled(near(-1, -1), kFrom[1])) |
                          (Shuffled(near(0, -1), kFrom[2]) | Shuffled(near(1, -1), kFrom[3]));
    const RowBytes next = hn::ShiftRightBytes<1>(kRowBytes, edge);
    const RowBytes threes = Smoothed(hn::ShiftLeftBytes<1>(kRowBytes, edge), edge, next);
    const RowBytes twos = hn::AverageRound(edge, next);

    static constexpr Shuffle kSides =
        Shuffle::From([](int i) { return i < 8 ? i + 1 + i / 4 : Shuffle::kZero; });
    static constexpr Shuffle kTop = Shuffle::From([](int i) { return 6 + i / 4; });
    static constexpr Shuffle kLeft = Shuffle::From([](int i) { return 4 - i % 4; });
    const Row sum = Cast<std::int16_t>(hn::SumsOf8(Shuffled(edge, kSides)));
    all[0] = hn::TableLookupBytes(Cast<std::uint8_t>(Rounded<3>(sum)), hn::Zero(kRowBytes));
    const RowBytes top = Shuffled(edge, kTop);
    const RowBytes corner = hn::TableLookupBytes(edge, hn::Set(kRowBytes, 5));
    all[1] =
        hn::SaturatedSub(hn::SaturatedAdd(Shuffled(edge, kLeft), hn::SaturatedSub(top, corner)),
                         hn::SaturatedSub(corner, top));
    static constexpr auto kPicks = [] {
      std::array<std::array<Shuffle, 2>, kSubblockModes> picks = {};
      for (int i = 32; i < 16 * kSubblockModes; ++i) {
        const int pick = PickFor(static_cast<Prediction>(i / 16), i % 16 / 4, i % 4);
        picks[i / 16][pick / kOfTwo][i % 16] = pick % kOfTwo;
        picks[i / 16][1 - pick / kOfTwo][i % 16] = Shuffle::kZero;
      }
      return picks;
    }();
    Repeat<kSubblockModes - 2, true>([&](int i) DCTSIM_LAMBDA {
      all[i + 2] = Shuffled(threes, kPicks[i + 2][0]);
      if (i + 2 >= static_cast<int>(Prediction::kVerticalRight)) {
        all[i + 2] |= Shuffled(twos, kPicks[i + 2][1]);
      }
    });
  }

  HWY_INLINE void Store(std::uint8_t* rows) {
    for (int y = 0; y < 4; ++y) {
      Vectors<PartBytes, 4> quads;
      Repeat<4, true>([&](int x) DCTSIM_LAMBDA { quads[x] = Shuffled(At(x, y), kTransposed); });
      TransposeQuads(quads);
      Repeat<4, true>([&](int i) DCTSIM_LAMBDA {
        hn::Store(quads[i], kPartBytes, rows + (4 * y + i) * kStride);
      });
    }
  }

 private:
  HWY_INLINE PartBytes& At(int x, int y) { return (*this)[PlaceOf(x, y)]; }

  Vectors<PartBytes, kPlaces> blocks_;
};

}  // namespace dctsim::webp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_WEBP_STANDARD_PREDICTION_INL_H_
