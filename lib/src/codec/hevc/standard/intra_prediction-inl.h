// Intra prediction (8.4.4.2), in tiles of 8x8 samples.

#if defined(DCTSIM_SRC_CODEC_HEVC_STANDARD_INTRA_PREDICTION_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_HEVC_STANDARD_INTRA_PREDICTION_INL_H_
#undef DCTSIM_SRC_CODEC_HEVC_STANDARD_INTRA_PREDICTION_INL_H_
#else
#define DCTSIM_SRC_CODEC_HEVC_STANDARD_INTRA_PREDICTION_INL_H_
#endif

#include <algorithm>

#include "codec/hevc/standard/routines.h"
#include "simd/words-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::hevc::HWY_NAMESPACE {

using namespace dctsim::HWY_NAMESPACE;

inline void Smooth(const Border& border, int side, Border& smoothed) {
  const int corner = border.top[0];
  const auto is_straight = [&](const Border::Side& from) {
    return std::abs(corner + from[64] - 2 * from[32]) < 8;
  };
  const bool strong = side == 32 && is_straight(border.top) && is_straight(border.left);
  for (const auto member : {&Border::top, &Border::left}) {
    const Border::Side& from = border.*member;
    Border::Side& to = smoothed.*member;
    for (int i = 1; i <= 2 * side; i += 16) {
      if (strong) {
        const auto ramp = [&](int first) DCTSIM_LAMBDA {
          return Rounded<6>(Eight(64 * corner) + hn::Iota(kPart, first) * Eight(from[64] - corner));
        };
        hn::StoreU(Pack(ramp(i), ramp(i + 8)), kPartBytes, &to[i]);
        continue;
      }
      const auto load = [&](int at) DCTSIM_LAMBDA { return hn::LoadU(kPartBytes, &from[at]); };
      hn::StoreU(Smoothed(load(i - 1), load(i), load(i + 1)), kPartBytes, &to[i]);
    }
    to[0] = strong ? corner : (border.top[1] + 2 * corner + border.left[1] + 2) >> 2;
    to[2 * side] = from[2 * side];
  }
}

HWY_INLINE void PredictPlanar(const Border& border, int side, std::uint8_t* to) {
  const Part right = Eight(border.top[side + 1]);
  const Part bottom = Eight(border.left[side + 1]);
  // A product with this is a division by twice the side, rounded.
  const Part divisor = Eight(16384 / side);
  for (int x = 0; x < side; x += 8) {
    const Part top = Widen(kPart, &border.top[x + 1]);
    const Part from_left = hn::Iota(kPart, x + 1);
    const Part from_right = Eight(side) - from_left;
    Part sum = from_left * right + Eight(side) * top;
    const auto next_row = [&](int y) DCTSIM_LAMBDA {
      sum += bottom - top;
      return hn::MulFixedPoint15(sum + from_right * Eight(border.left[y + 1]), divisor);
    };
    for (int y = 0; y < side; y += 2) {
      const Part upper = next_row(y);
      StoreTwoRows(upper, next_row(y + 1), to + y * kStride + x, kStride);
    }
  }
}

HWY_INLINE void PredictDc(const Border& border, int side, bool blends, std::uint8_t* to) {
  int sum = side;
  for (int i = 1; i <= side; ++i) sum += border.top[i] + border.left[i];
  const int mean = sum >> (Log2Of(side) + 1);
  for (int y = 0; y < side; ++y) {
    for (int x = 0; x < side; x += 8) {
      hn::StoreU(hn::Set(kEightBytes, mean), kEightBytes, to + y * kStride + x);
    }
  }
  if (!blends) return;
  for (int i = 1; i < side; ++i) {
    to[i] = (border.top[i + 1] + 3 * mean + 2) >> 2;
    to[i * kStride] = (border.left[i + 1] + 3 * mean + 2) >> 2;
  }
  to[0] = (border.top[1] + 2 * mean + border.left[1] + 2) >> 2;
}

// A mode that runs across is one that runs down, with the sides swapped and the result transposed.
template <bool kAcross>
HWY_INLINE void PredictAngular(const Border& border, int side, int turn, bool blends,
                               std::uint8_t* to) {
  const Border::Side& main = kAcross ? border.left : border.top;
  const Border::Side& other = kAcross ? border.top : border.left;
  const int angle = turn < 0 ? -kAngles[-turn] : kAngles[turn];
  const std::uint8_t* line = main.data();
  std::array<std::uint8_t, std::size_t{3} * kTreeSize> extended;
  if (angle < 0) {
    static constexpr std::array<int, 9> kInverses = {0, 4096, 1638, 910, 630, 482, 390, 315, 256};
    std::memcpy(&extended[kTreeSize], main.data(), kTreeSize + 16);
    for (int i = 1; i < -(side * angle >> 5); ++i) {
      extended[kTreeSize - i] = other[(i * kInverses[-turn] + 128) >> 8];
    }
    line = &extended[kTreeSize];
  }

  static constexpr Shuffle kNeighbours = Shuffle::From([](int i) { return (i + 1) / 2; });
  for (int y = 0; y < side; y += 8) {
    for (int x = 0; x < side; x += 8) {
      Vectors<Part, 8> rows;
      Repeat<8, true>([&](int i) DCTSIM_LAMBDA {
        const int position = (y + i + 1) * angle;
        const PartBytes samples = hn::LoadU(kPartBytes, line + 1 + x + (position >> 5));
        rows[i] = Rounded<5>(
            WeighBytes(Shuffled(samples, kNeighbours), 32 - (position & 31), position & 31));
      });
      if constexpr (kAcross) TransposeBlocks<8>(rows);
      std::uint8_t* const tile = to + (kAcross ? x * kStride + y : y * kStride + x);
      Repeat<4, true>([&](int i) DCTSIM_LAMBDA {
        StoreTwoRows(rows[2 * i], rows[2 * i + 1], tile + kStride * 2 * i, kStride);
      });
    }
  }
  for (int i = 0; i < side && blends && angle == 0; ++i) {
    to[kAcross ? i : i * kStride] = std::clamp(main[1] + ((other[i + 1] - main[0]) >> 1), 0, 255);
  }
}

inline void PredictIntra(const Border& border, const Border& smoothed, Block block, int mode,
                         std::uint8_t* to) {
  const int side = block.side();
  const bool blends = block.plane == 0 && side < 32;
  if (mode == kDc) return PredictDc(border, side, blends, to);
  // Table 8-3.
  const int distance = std::min(std::abs(mode - kVertical), std::abs(mode - kHorizontal));
  const bool smooths = block.plane == 0 && side > 4 &&
                       distance > (side == 8    ? 7
                                   : side == 16 ? 1
                                                : 0);
  const Border& from = smooths ? smoothed : border;
  if (mode == kPlanar) return PredictPlanar(from, side, to);
  if (mode < 18) return PredictAngular<true>(from, side, kHorizontal - mode, blends, to);
  PredictAngular<false>(from, side, mode - kVertical, blends, to);
}

}  // namespace dctsim::hevc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_HEVC_STANDARD_INTRA_PREDICTION_INL_H_
