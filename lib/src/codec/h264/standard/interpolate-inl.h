// Prediction from between the samples of the reference (8.4.2.2).

#if defined(DCTSIM_SRC_CODEC_H264_STANDARD_INTERPOLATE_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_H264_STANDARD_INTERPOLATE_INL_H_
#undef DCTSIM_SRC_CODEC_H264_STANDARD_INTERPOLATE_INL_H_
#else
#define DCTSIM_SRC_CODEC_H264_STANDARD_INTERPOLATE_INL_H_
#endif

#include "codec/h264/standard/rows-inl.h"
#include "motion/frame_store.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::h264::HWY_NAMESPACE {

// Every quarter-sample position is the mean of two of four planes: the whole samples nearest to it,
// and the half samples across, down and diagonally on its side of them. This holds those planes for
// one 16x16 block, so that nine positions can be had from one interpolation.
class Quadrant {
 public:
  // `side` is -1 or 1 on each axis.
  HWY_INLINE Quadrant(const PlaneView& reference, Point whole, Point side)
      : stride_(reference.stride),
        whole_(reference.data + std::clamp(whole.y, -kFarthest, reference.height + 2) * stride_ +
               std::clamp(whole.x, -kFarthest, reference.width + 2)),
        before_{side.x < 0 ? -1 : 0, side.y < 0 ? -1 : 0} {}

  HWY_INLINE void FillAll() {
    Fill(kWhole);
    Fill(kDown);
    Fill(kDiagonal);
  }

  // An offset is 0 to 2 quarter samples on each axis, toward that side.
  HWY_INLINE void FillFor(Point offset) {
    const auto [first, second] = PlanesOf(offset);
    if (first != second && !(first == kAcross && second == kDiagonal)) Fill(first);
    Fill(second);
  }

  // The sums of absolute differences at all nine offsets, row by row.
  HWY_INLINE std::array<int, 9> Errors(const Samples& source) const {
    const hn::Repartition<std::uint64_t, decltype(kRowBytes)> eights;
    Vectors<hn::Vec<decltype(eights)>, 9> sums;
    Repeat<9, true>([&](int i) DCTSIM_LAMBDA { sums[i] = hn::Zero(eights); });
    Repeat<kChromaStart / (2 * kWidth), false>([&](int vector) DCTSIM_LAMBDA {
      const int first = vector * 2 * kWidth;
      Repeat<9, true>([&](int i) DCTSIM_LAMBDA {
        const auto [one, other] = kPlanes[i];
        const RowBytes samples =
            one == other ? hn::Load(kRowBytes, &planes_[one][first]) : MeanOf(kPlanes[i], first);
        sums[i] += SumsOfDifferences(samples, hn::Load(kRowBytes, &source[first]));
      });
    });
    alignas(16) std::array<std::uint16_t, 8> totals;
    hn::Store(Cast<std::uint16_t>(SumOfParts(EightTotals(sums.data))), hn::Full128<std::uint16_t>(),
              totals.data());
    std::array<int, 9> errors;
    Repeat<8, true>([&](int i) DCTSIM_LAMBDA { errors[i] = totals[i]; });
    errors[8] = HalvesOf(sums[8]).total();
    return errors;
  }

  HWY_INLINE void Predict(Point offset, Samples& to) const {
    const std::array<Plane, 2> planes = PlanesOf(offset);
    Repeat<kChromaStart / (2 * kWidth), true>([&](int i) DCTSIM_LAMBDA {
      hn::Store(MeanOf(planes, i * 2 * kWidth), kRowBytes, &to[i * 2 * kWidth]);
    });
  }

 private:
  // From here on, every tap of every sample lies in the border.
  static constexpr int kFarthest = kMacroblockSize + 2;
  static_assert(kFarthest + 3 <= kBorder);

  enum Plane { kWhole, kAcross, kDown, kDiagonal };

  // Figure 8-4.
  static constexpr std::array<std::array<Plane, 2>, 9> kPlanes = {{{kWhole, kWhole},
                                                                   {kWhole, kAcross},
                                                                   {kAcross, kAcross},
                                                                   {kWhole, kDown},
                                                                   {kAcross, kDown},
                                                                   {kAcross, kDiagonal},
                                                                   {kDown, kDown},
                                                                   {kDown, kDiagonal},
                                                                   {kDiagonal, kDiagonal}}};

  static constexpr std::array<Plane, 2> PlanesOf(Point offset) {
    return kPlanes[3 * offset.y + offset.x];
  }

  HWY_INLINE RowBytes MeanOf(std::array<Plane, 2> planes, int i) const {
    const RowBytes samples = hn::Load(kRowBytes, &planes_[planes[0]][i]);
    return hn::AverageRound(samples, hn::Load(kRowBytes, &planes_[planes[1]][i]));
  }

  HWY_INLINE void Fill(Plane plane) {
    if (plane == kAcross) return FillAcross();
    if (plane == kDown) return FillDown();
    if (plane == kDiagonal) return FillAcrossAndDiagonal();
    PackRows<kMacroblockSize>(whole_, stride_, planes_[kWhole].data());
  }

  // The taps 1, -5, 20, 20, -5, 1 between each sample and the next.
  static DCTSIM_OPERATION Row FilterAcross(const std::uint8_t* samples) {
    static constexpr std::array kNeighbours = {
        Shuffle::From([](int i) { return (i + 1) / 2; }),
        Shuffle::From([](int i) { return (i + 1) / 2 + 2; }),
        Shuffle::From([](int i) { return (i + 1) / 2 + 4; })};
    const RowBytes bytes = LoadParts(kRowBytes, samples - 2, 8);
    return WeighBytes(Shuffled(bytes, kNeighbours[0]), 1, -5) +
           WeighBytes(Shuffled(bytes, kNeighbours[1]), 20, 20) +
           WeighBytes(Shuffled(bytes, kNeighbours[2]), -5, 1);
  }

  // Stores filter(outer, middle, inner), which are the sums of the rows that share a tap.
  template <class RowAt, class Filter>
  static HWY_INLINE void FilterDown(const RowAt& row_at, const Filter& filter, std::uint8_t* to) {
    Vectors<Row, 7> rows;
    Repeat<5, true>([&](int i) DCTSIM_LAMBDA { rows[i] = row_at(i - 2); });
    Repeat<kMacroblockSize / 2, true>([&](int pair) DCTSIM_LAMBDA {
      rows[5] = row_at(2 * pair + 3);
      rows[6] = row_at(2 * pair + 4);
      StoreTwoRows(filter(rows[0] + rows[5], rows[1] + rows[4], rows[2] + rows[3]),
                   filter(rows[1] + rows[6], rows[2] + rows[5], rows[3] + rows[4]),
                   to + 2 * pair * kStride, kStride);
      Repeat<5, true>([&](int i) DCTSIM_LAMBDA { rows[i] = rows[i + 2]; });
    });
  }

  HWY_NOINLINE void FillAcross() {
    const std::ptrdiff_t stride = stride_;
    AcrossRow([&](int x) DCTSIM_LAMBDA {
      const std::uint8_t* from = whole_ + before_.x + x;
      for (int y = 0; y < kMacroblockSize; y += 2, from += 2 * stride) {
        StoreTwoRows(Rounded<5>(FilterAcross(from)), Rounded<5>(FilterAcross(from + stride)),
                     &planes_[kAcross][y * kStride + x], kStride);
      }
    });
  }

  HWY_NOINLINE void FillDown() {
    const std::ptrdiff_t stride = stride_;
    AcrossRow([&](int x) DCTSIM_LAMBDA {
      const std::uint8_t* const from = whole_ + before_.y * stride + x;
      FilterDown([&](int y) DCTSIM_LAMBDA { return Widen(kRow, from + y * stride); },
                 [](Row outer, Row middle, Row inner) DCTSIM_LAMBDA {
                   return Rounded<5>(outer + (hn::ShiftLeft<2>(inner) - middle) * Splat(5));
                 },
                 &planes_[kDown][x]);
    });
  }

  HWY_NOINLINE void FillAcrossAndDiagonal() {
    const std::ptrdiff_t stride = stride_;
    AcrossRow([&](int x) DCTSIM_LAMBDA {
      const std::uint8_t* from = whole_ + (before_.y - 2) * stride + before_.x + x;
      Vectors<Row, kMacroblockSize + 5> across;
      for (int y = 0; y < kMacroblockSize + 5; ++y, from += stride) across[y] = FilterAcross(from);
      const Row* const level = &across[2 - before_.y];
      for (int y = 0; y < kMacroblockSize; y += 2) {
        StoreTwoRows(Rounded<5>(level[y]), Rounded<5>(level[y + 1]),
                     &planes_[kAcross][y * kStride + x], kStride);
      }
      // A sixteenth of outer - 5 middle + 20 inner, in two exact steps that stay within 16 bits.
      // The sum saturates only where the sample does.
      FilterDown([&](int y) DCTSIM_LAMBDA { return across[y + 2]; },
                 [](Row outer, Row middle, Row inner) DCTSIM_LAMBDA {
                   return Rounded<6>(hn::ShiftRight<2>(hn::SaturatedAdd(
                                         hn::ShiftRight<2>(outer - middle) - middle, inner)) +
                                     inner);
                 },
                 &planes_[kDiagonal][x]);
    });
  }

  std::ptrdiff_t stride_;
  const std::uint8_t* whole_;
  Point before_;  // The sample just before the half sample, from the whole one.
  alignas(32) std::array<std::array<std::uint8_t, kChromaStart>, 4> planes_;
};

// Of all planes, at the zero vector.
HWY_INLINE void PredictUnmoved(const StoredPicture& reference, Point index, Samples& to) {
  const auto window = [&](int p, int size) {
    return Window{{}, At(reference[p], size * index.x, size * index.y), reference[p].stride};
  };
  PackMacroblock({window(0, 16), window(1, 8), window(2, 8)}, to);
}

inline HWY_NOINLINE void PredictLuma(const PlaneView& reference, Point index, MotionVector vector,
                                     Samples& to) {
  const Point whole = {(vector.x + 1) >> 2, (vector.y + 1) >> 2};
  const Point offset = {vector.x - 4 * whole.x, vector.y - 4 * whole.y};
  Quadrant quadrant(reference,
                    {kMacroblockSize * index.x + whole.x, kMacroblockSize * index.y + whole.y},
                    offset);
  const Point distance = {std::abs(offset.x), std::abs(offset.y)};
  quadrant.FillFor(distance);
  quadrant.Predict(distance, to);
}

// The vector counts eighths of a chroma sample, between which the prediction is bilinear.
inline HWY_NOINLINE void PredictChroma(const StoredPicture& reference, Point index,
                                       MotionVector vector, Samples& to) {
  const PlaneView& u = reference[1];
  const std::ptrdiff_t stride = u.stride;
  const std::ptrdiff_t to_v = reference[2].data - u.data;
  const std::uint8_t* const corner =
      u.data + std::clamp(8 * index.y + (vector.y >> 3), -8, u.height) * stride +
      std::clamp(8 * index.x + (vector.x >> 3), -8, u.width);
  const int right = vector.x & 7;
  const int down = vector.y & 7;
  static constexpr Shuffle kNeighbours = Shuffle::From([](int i) { return (i + 1) / 2; });
  AcrossRow([&](int x) DCTSIM_LAMBDA {
    const auto pairs = [&](int y) DCTSIM_LAMBDA {
      return Shuffled(LoadParts(kRowBytes, corner + x / 8 * to_v + y * stride, to_v), kNeighbours);
    };
    const auto between = [&](RowBytes upper, RowBytes lower) DCTSIM_LAMBDA {
      return Rounded<6>(WeighBytes(upper, (8 - right) * (8 - down), right * (8 - down)) +
                        WeighBytes(lower, (8 - right) * down, right * down));
    };
    RowBytes first = pairs(0);
    Repeat<4, true>([&](int pair) DCTSIM_LAMBDA {
      const RowBytes second = pairs(2 * pair + 1);
      const RowBytes third = pairs(2 * pair + 2);
      StoreTwoRows(between(first, second), between(second, third),
                   &to[kChromaStart + 2 * pair * kStride + x], kStride);
      first = third;
    });
  });
}

}  // namespace dctsim::h264::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_H264_STANDARD_INTERPOLATE_INL_H_
