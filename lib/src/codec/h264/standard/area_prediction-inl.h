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

 public:
  // `left` is the macroblock before, not yet deblocked.
  HWY_INLINE AreaPredictor(const Neighbours& neighbours, const Samples& left)
      : neighbours_(neighbours), left_(&left[kStart + N - 1]) {}

  bool Offers(AreaMode mode) const {
    if (mode == AreaMode::kVertical) return neighbours_.above != nullptr;
    if (mode == AreaMode::kHorizontal) return neighbours_.left != nullptr;
    return mode == AreaMode::kDc || neighbours_.above_left != nullptr;
  }

  // Fills N packed rows.
  HWY_INLINE void Predict(AreaMode mode, std::uint8_t* to) const {
    if (mode == AreaMode::kVertical) return CopyRows<N>(Above(neighbours_.above), 0, to, kStride);
    if (mode == AreaMode::kHorizontal) return PredictHorizontal(to);
    if (mode == AreaMode::kDc) return PredictDc(to);
    PredictPlane(to);
  }

 private:
  static const std::uint8_t* Above(const Record* record) {
    return &record->last_rows[N == 16 ? 0 : 16];
  }

  // `x` is the first column of a plane.
  int Left(int x, int y) const { return left_[y * kStride + x]; }

  HWY_INLINE void PredictHorizontal(std::uint8_t* to) const {
    static constexpr Shuffle kLast = Shuffle::From([](int i) { return i | (N - 1); });
    Repeat<N * kStride / (2 * kWidth), true>([&](int i) DCTSIM_LAMBDA {
      hn::StoreU(Shuffled(hn::LoadU(kRowBytes, left_ - (N - 1) + i * 2 * kWidth), kLast), kRowBytes,
                 to + i * 2 * kWidth);
    });
  }

  // The mean of the kCount samples above a block, of those left of it, or of both.
  template <int kCount>
  HWY_INLINE std::uint8_t Mean(Point corner, bool from_above, bool from_left) const {
    int sum = 0;
    for (int i = 0; from_above && i < kCount; ++i) sum += Above(neighbours_.above)[corner.x + i];
    for (int i = 0; from_left && i < kCount; ++i) sum += Left(corner.x / N * N, corner.y + i);
    if (from_above && from_left) return static_cast<std::uint8_t>((sum + kCount) / (2U * kCount));
    return static_cast<std::uint8_t>(from_above || from_left ? (sum + kCount / 2) / unsigned{kCount}
                                                             : 128);
  }

  HWY_INLINE void PredictDc(std::uint8_t* to) const {
    const bool above = neighbours_.above != nullptr;
    const bool left = neighbours_.left != nullptr;
    if constexpr (N == 16) {
      const PartBytes row = hn::Set(kPartBytes, Mean<16>({}, above, left));
      for (int y = 0; y < N; ++y) hn::StoreU(row, kPartBytes, to + y * kStride);
    } else {
      // Each 4x4 block has its own. Off the diagonal, a block prefers the edge that it touches.
      Repeat<2, true>([&](int half) DCTSIM_LAMBDA {
        std::uint32_t means = 0;
        Repeat<4, true>([&](int i) DCTSIM_LAMBDA {
          const int side = i % 2 - half;
          means |= std::uint32_t{Mean<4>({4 * i, 4 * half}, above && !(side < 0 && left),
                                         left && !(side > 0 && above))}
                   << (8 * i);
        });
        static constexpr Shuffle kFourEach = Shuffle::From([](int i) { return i / 4; });
        const PartBytes row = Shuffled(
            Cast<std::uint8_t>(hn::Set(hn::FixedTag<std::uint32_t, 4>(), means)), kFourEach);
        for (int y = 0; y < 4; ++y) hn::StoreU(row, kPartBytes, to + (4 * half + y) * kStride);
      });
    }
  }

  // With five fraction bits.
  struct Slope {
    int corner;
    int across;
    int down;
  };

  HWY_INLINE Slope SlopeOf(int x) const {
    const std::uint8_t* const above = Above(neighbours_.above) + x;
    const int corner = Above(neighbours_.above_left)[x + N - 1];
    int across = N / 2 * (above[N - 1] - corner);
    int down = N / 2 * (Left(x, N - 1) - corner);
    for (int i = 1; i < N / 2; ++i) {
      across += i * (above[N / 2 - 1 + i] - above[N / 2 - 1 - i]);
      down += i * (Left(x, N / 2 - 1 + i) - Left(x, N / 2 - 1 - i));
    }
    constexpr int kGain = N == 16 ? 5 : 34;
    across = (kGain * across + 32) >> 6;
    down = (kGain * down + 32) >> 6;
    return {16 * (above[N - 1] + Left(x, N - 1) + 1) - (N / 2 - 1) * (across + down), across, down};
  }

  HWY_INLINE void PredictPlane(std::uint8_t* to) const {
    const Slope first = SlopeOf(0);
    const Slope second = N == 16 ? first : SlopeOf(8);
    AcrossRow([&](int x) DCTSIM_LAMBDA {
      const Row columns = hn::Iota(kRow, x);
      const auto each = [&](int Slope::*member) DCTSIM_LAMBDA {
        return hn::IfThenElse(columns < Splat(8), Splat(first.*member), Splat(second.*member));
      };
      const Row down = each(&Slope::down);
      Row row = each(&Slope::corner) + each(&Slope::across) * (columns & Splat(N - 1));
      for (int y = 0; y < N; y += 2, row += down + down) {
        StoreTwoRows(hn::ShiftRight<5>(row), hn::ShiftRight<5>(row + down), to + y * kStride + x,
                     kStride);
      }
    });
  }

  const Neighbours& neighbours_;
  const std::uint8_t* left_;
};

}  // namespace dctsim::h264::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_H264_STANDARD_AREA_PREDICTION_INL_H_
