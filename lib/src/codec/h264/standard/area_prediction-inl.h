// Intra prediction of the 16x16 luma (8.3.3) and of both planes of chroma (8.3.4).

#if defined(DCTSIM_SRC_CODEC_H264_STANDARD_AREA_PREDICTION_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_H264_STANDARD_AREA_PREDICTION_INL_H_
#undef DCTSIM_SRC_CODEC_H264_STANDARD_AREA_PREDICTION_INL_H_
#else
#define DCTSIM_SRC_CODEC_H264_STANDARD_AREA_PREDICTION_INL_H_
#endif

#include "codec/h264/standard/neighbours.h"
#include "codec/h264/standard/rows-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::h264::HWY_NAMESPACE {

// N is 16 for the luma, and 8 for U beside V.
template <int N>
class AreaPredictor {
  static constexpr int kStart = N == 16 ? 0 : kChromaStart;
  static constexpr int kRowsAtOnce = 2 * kWidth / kStride;

 public:
  // `left` is the macroblock before, not yet deblocked.
  HWY_INLINE AreaPredictor(const Neighbours& neighbours, const Samples& left)
      : neighbours_(neighbours),
        above_(neighbours.above != nullptr ? hn::LoadDup128(kRowBytes, Above(neighbours.above))
                                           : hn::Zero(kRowBytes)),
        left_(neighbours.left != nullptr ? LastColumns(&left[kStart]) : hn::Zero(kRowBytes)) {}

  bool Offers(AreaMode mode) const {
    if (mode == AreaMode::kVertical) return neighbours_.above != nullptr;
    if (mode == AreaMode::kHorizontal) return neighbours_.left != nullptr;
    return mode == AreaMode::kDc || neighbours_.above_left != nullptr;
  }

  // Calls take(offset, samples) for each vector of N packed rows.
  template <class Take>
  HWY_INLINE void Predict(AreaMode mode, const Take& take) const {
    const auto fill = [&](const auto& rows_from) DCTSIM_LAMBDA {
      Repeat<N / kRowsAtOnce, true>(
          [&](int i) DCTSIM_LAMBDA { take(i * 2 * kWidth, rows_from(i * kRowsAtOnce)); });
    };
    if (mode == AreaMode::kVertical) return fill([&](int /*y*/) DCTSIM_LAMBDA { return above_; });
    if (mode == AreaMode::kHorizontal) {
      return fill([&](int y) DCTSIM_LAMBDA {
        return hn::TableLookupBytes(left_, hn::Load(kRowBytes, &kBeside<N>[y * kStride]));
      });
    }
    if (mode == AreaMode::kDc) {
      const RowBytes means = Means();
      return fill([&](int y) DCTSIM_LAMBDA { return Shuffled(means, kMeanOf[y / 4 % 2]); });
    }
    const Plane plane = FitPlane();
    Row first = plane.first;
    Row second = plane.second;
    fill([&](int /*y*/) DCTSIM_LAMBDA {
      const RowBytes samples = Pack(hn::ShiftRight<5>(first), hn::ShiftRight<5>(second));
      first += plane.step;
      second += plane.second_step;
      return samples;
    });
  }

 private:
  // The word of Means() that each sample of a row takes, in the upper 4x4 blocks and the lower.
  static constexpr std::array kMeanOf = {
      Shuffle::From([](int i) { return N == 16 ? 0 : i / 4 * 2; }),
      Shuffle::From([](int i) { return N == 16 ? 0 : i / 4 * 2 + 8; })};

  static const std::uint8_t* Above(const Record* record) {
    return &record->last_rows[N == 16 ? 0 : 16];
  }

  static HWY_INLINE RowBytes LastColumns(const std::uint8_t* rows) {
    alignas(32) static constexpr auto kPicks = [] {
      std::array<std::uint8_t, N* kStride> picks = {};
      for (int i = 0; i < N * kStride; ++i) {
        picks[i] = i % N == i / kStride ? i % kStride | (N - 1) : Shuffle::kZero;
      }
      return picks;
    }();
    RowBytes columns = hn::Zero(kRowBytes);
    Repeat<N / kRowsAtOnce, true>([&](std::ptrdiff_t i) DCTSIM_LAMBDA {
      columns |= hn::TableLookupBytesOr0(hn::Load(kRowBytes, rows + i * 2 * kWidth),
                                         hn::Load(kRowBytes, &kPicks[i * 2 * kWidth]));
    });
    return Merged(columns);
  }

  // Each part gets the bits of both.
  template <class V>
  static HWY_INLINE V Merged(V parts) {
    if constexpr (kRowsAtOnce == 2) {
      return parts | hn::ConcatLowerUpper(hn::DFromV<V>(), parts, parts);
    }
    return parts;
  }

  // Words. Where one side is missing, the other counts twice.
  HWY_INLINE RowBytes Means() const {
    const bool above = neighbours_.above != nullptr;
    const bool left = neighbours_.left != nullptr;
    if (!above && !left) return hn::Set(kRowBytes, 128);
    if constexpr (N == 16) {
      const auto sums = hn::SumsOf8(above ? above_ : left_) + hn::SumsOf8(left ? left_ : above_);
      return Cast<std::uint8_t>(Rounded<5>(Cast<std::int16_t>(sums + hn::Shuffle01(sums))));
    } else {
      // Each 4x4 block has its own. Off the diagonal, a block prefers the edge that it touches.
      static constexpr auto kSums = [] {
        std::array<std::array<Shuffle, 2>, 3> sums = {};  // With the left, the top, and both.
        for (int i = 0; i < 16; ++i) {
          const Point block = {i / 2 % 4, i / 8};
          const auto over = static_cast<std::uint8_t>(2 * block.x + i % 2);
          const auto beside = static_cast<std::uint8_t>(2 * (4 + (block.x & 2) + block.y) + i % 2);
          sums[0][0][i] = sums[0][1][i] = beside;
          sums[1][0][i] = sums[1][1][i] = over;
          sums[2][0][i] = block.x % 2 < block.y ? beside : over;
          sums[2][1][i] = block.x % 2 > block.y ? over : beside;
        }
        return sums;
      }();
      const RowBytes fours = Cast<std::uint8_t>(
          Pack(Dot(WeighBytes(above_, 1, 1), Splat(1)), Dot(WeighBytes(left_, 1, 1), Splat(1))));
      const std::array<Shuffle, 2>& picks = kSums[above ? (left ? 2 : 1) : 0];
      return Cast<std::uint8_t>(Rounded<3>(Cast<std::int16_t>(Shuffled(fours, picks[0])) +
                                           Cast<std::int16_t>(Shuffled(fours, picks[1]))));
    }
  }

  // With five fraction bits.
  struct Slope {
    int corner;
    int across;
    int down;
  };

  // The left eight columns and the right, with a row in each part, and the step to the next rows.
  struct Plane {
    Row first;
    Row second;
    Row step;
    Row second_step;
  };

  HWY_INLINE Plane FitPlane() const {
    // Each sample times its distance from the middle, summed over each half of `above_` and
    // `left_`.
    const auto moments = [](RowBytes line) DCTSIM_LAMBDA {
      const Row even = (hn::ShiftLeft<1>(hn::Iota(kRow, 0)) & Splat(N - 1)) - Splat(N / 2 - 1);
      return Dot(LowBytes(line), even) + Dot(HighBytes(line), even + Splat(1));
    };
    const auto halves = Dot(Pack(moments(above_), moments(left_)), Splat(1));
    alignas(32) std::array<int, kWidth / 2> sums;
    alignas(32) std::array<std::uint8_t, std::size_t{2} * kWidth> left;
    hn::Store(halves, hn::DFromV<decltype(halves)>(), sums.data());
    hn::Store(left_, kRowBytes, left.data());

    const auto slope_of = [&](int plane) {
      const int last = N * plane + N - 1;
      const int corner = N / 2 * Above(neighbours_.above_left)[last];
      const auto gradient = [&](const int* moment) {
        return ((N == 16 ? 5 * (moment[0] + moment[1] - corner) : 34 * (moment[plane] - corner)) +
                32) >>
               6;
      };
      const int across = gradient(&sums[0]);
      const int down = gradient(&sums[2]);
      return Slope{
          16 * (Above(neighbours_.above)[last] + left[last] + 1) - (N / 2 - 1) * (across + down),
          across, down};
    };
    const Slope first = slope_of(0);
    const Slope second =
        N == 16 ? Slope{first.corner + 8 * first.across, first.across, first.down} : slope_of(1);
    const Row lanes = hn::Iota(kRow, 0);
    const auto rows = [&](const Slope& slope) DCTSIM_LAMBDA {
      return Splat(slope.corner) + Splat(slope.across) * (lanes & Splat(7)) +
             Splat(slope.down) * hn::ShiftRight<3>(lanes);
    };
    return {rows(first), rows(second), Splat(kRowsAtOnce * first.down),
            Splat(kRowsAtOnce * second.down)};
  }

  const Neighbours& neighbours_;
  // In every part. Those of U come before those of V.
  RowBytes above_;
  RowBytes left_;
};

}  // namespace dctsim::h264::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_H264_STANDARD_AREA_PREDICTION_INL_H_
