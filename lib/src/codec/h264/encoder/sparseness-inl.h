// A few scattered levels of one cost more bits than they are worth, so inter blocks that have only
// those are dropped. The scores and their limits are x264's.

#if defined(DCTSIM_SRC_CODEC_H264_ENCODER_SPARSENESS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_H264_ENCODER_SPARSENESS_INL_H_
#undef DCTSIM_SRC_CODEC_H264_ENCODER_SPARSENESS_INL_H_
#else
#define DCTSIM_SRC_CODEC_H264_ENCODER_SPARSENESS_INL_H_
#endif

#include <bit>
#include <cstring>

#include "codec/h264/encoder/forward-inl.h"
#include "codec/h264/standard/rows-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::h264::HWY_NAMESPACE {

// Luma keeps an 8x8 area from the first score on, and any at all from the second. A plane of chroma
// keeps its AC levels from the third.
inline constexpr int kAreaWorthKeeping = 4;
inline constexpr int kLumaWorthKeeping = 6;
inline constexpr int kChromaWorthKeeping = 7;
// One low frequency is often all that mends a moving edge. Without it, the edge frays.
inline constexpr int kWorthKeepingWithCare = 2;

// For each place in an 8x8 area, its position in the scans of the blocks, one after another.
template <int N>
static constexpr auto kScanPositions = [] {
  std::array<std::uint8_t, 64> positions = {};
  for (int i = 0; i < 64; ++i) {
    const Point corner = CornerOf(N, i / (N * N));
    const int offset = kScan<N>[i % (N * N)];
    positions[(corner.y + offset / kStride) * 8 + corner.x + offset % kStride] =
        static_cast<std::uint8_t>(i);
  }
  return positions;
}();

// A level of one scores the less, the more zeros come before it.
template <int N>
static constexpr auto kScoresByRun = [] {
  std::array<std::uint8_t, 64> by_run = {};
  for (int run = 0; run < 64; ++run) {
    const int quads = N == 4 ? run : run / 4;
    by_run[run] = quads < 1 ? 3 : quads < 3 ? 2 : quads < 6 ? 1 : 0;
  }
  return by_run;
}();

// Of two 8x8 areas side by side, the blocks of each in which one level is enough to score
// kWorthKeepingWithCare. It takes no branch, unlike ScoreOf.
template <int N>
HWY_INLINE BlockSet PlainlyWorthKeeping(const std::int16_t* areas) {
  alignas(16) static constexpr auto kTooSmall = [] {
    std::array<std::int16_t, 64> levels = {};
    for (int i = 0; i < 64; ++i) {
      levels[i] = kScoresByRun<N>[kScanPositions<N>[i] % (N * N)] < kWorthKeepingWithCare ? 1 : 0;
    }
    return levels;
  }();
  BlockSet upper = 0;
  AcrossRow([&](int x) DCTSIM_LAMBDA {
    Row enough = hn::Zero(kRow);
    Repeat<8, true>([&](std::ptrdiff_t y) DCTSIM_LAMBDA {
      const Row magnitudes = hn::Abs(hn::Load(kRow, areas + y * kStride + x));
      enough |= hn::VecFromMask(kRow, magnitudes > hn::LoadDup128(kRow, &kTooSmall[8 * y]));
    });
    upper |= NonzeroBlocks<8>(enough) << (x / 4);
  });
  return upper * 0x11;
}

// Of the n x n blocks in an 8x8 area, whose scans start at position kFirst.
template <int N, int kFirst = 0>
HWY_INLINE int ScoreOf(const std::int16_t* area) {
  constexpr int kPlenty = 9;
  PartBytes all = hn::Zero(kPartBytes);
  std::uint64_t places = 0;
  Repeat<4, true>([&](int i) DCTSIM_LAMBDA {
    const PartBytes magnitudes = Pack(hn::Abs(hn::Load(kPart, area + 2 * i * kStride)),
                                      hn::Abs(hn::Load(kPart, area + (2 * i + 1) * kStride)));
    all |= magnitudes;
    places |= std::uint64_t{LanesOf(kPartBytes, magnitudes != hn::Zero(kPartBytes))} << (16 * i);
  });
  if (!hn::AllTrue(kPartBytes, (all & hn::Set(kPartBytes, 0xFE)) == hn::Zero(kPartBytes))) {
    return kPlenty;
  }

  std::uint64_t positions = 0;
  for (; places != 0; places &= places - 1) {
    positions |= std::uint64_t{1} << kScanPositions<N>[std::countr_zero(places)];
  }
  int score = 0;
  for (int next = 0; positions != 0 && score < kPlenty; positions &= positions - 1) {
    const int position = std::countr_zero(positions);
    score += kScoresByRun<N>[position - std::max(next, position / (N * N) * (N * N) + kFirst)];
    next = position + 1;
  }
  return score;
}

}  // namespace dctsim::h264::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_H264_ENCODER_SPARSENESS_INL_H_
