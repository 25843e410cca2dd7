#include <algorithm>
#include <utility>

#include "colour/conversion.h"
#include "transform/fixed_point.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "colour/to_ycc.cc"
#include <hwy/foreach_target.h>

#include "colour/load_pixels-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {
namespace {

// Each sample is a dot product with the pair (green - first colour, green - last colour), plus, for
// luma, a multiple of green. The weights have 16 fraction bits.
struct Matrix {
  Pair y;
  Pair cb;
  Pair cr;
};

// For red first. Full range has libjpeg's constants, and WebP libwebp's.
constexpr Matrix MatrixOf(Range range) {
  if (range == Range::kFull) return {{-19595, -7471}, {11059, -32768}, {-32768, 5329}};
  if (range == Range::kLimitedAsLibwebp) return {{-16839, -6420}, {9719, -28800}, {-28800, 4684}};
  const auto pair = [](double red, double blue) {
    return Pair{static_cast<std::int16_t>(-ToFixed(red, 16)),
                static_cast<std::int16_t>(-ToFixed(blue, 16))};
  };
  constexpr double kHalf = kLimitedChroma / 2;
  return {pair(kLimitedLuma * kRedInLuma, kLimitedLuma * kBlueInLuma),
          pair(-kHalf * kRedInLuma / (1 - kBlueInLuma), kHalf),
          pair(kHalf, -kHalf * kBlueInLuma / (1 - kRedInLuma))};
}

constexpr Matrix ForBlueFirst(const Matrix& m) {
  return {{m.y.high, m.y.low}, {m.cb.high, m.cb.low}, {m.cr.high, m.cr.low}};
}

// A quarter of a vector's pixels. Each sample is the third byte of its lane.
struct Quarter {
  Pairs differences;  // What the samples are made of.
  Sums y;
  Sums cb;
  Sums cr;
};

struct YccPointers {
  std::array<std::uint8_t*, 2> y;
  std::uint8_t* cb;
  std::uint8_t* cr;
};

template <int kStep, Range kRange, ChromaFormat kChroma>
class Converter {
  static constexpr Subsampling kSubsampling = SubsamplingOf(kChroma, 1);
  static constexpr int kRows = kSubsampling.y;
  static constexpr bool kMeansFirst = kRange == Range::kLimitedAsLibwebp;

 public:
  static void Convert(const Conversion& conversion, Rows rows, const YccRows& to) {
    const PlaneViews& rgb = conversion.rgb;
    const Size size = conversion.size();
    const Matrix matrix = IsBlueFirst(rgb) ? ForBlueFirst(MatrixOf(kRange)) : MatrixOf(kRange);
    const int in_place = PixelsInPlace(size.width);
    TwoRows ahead = RowsFrom(rgb, rows.begin);
    for (int y = rows.begin; y < rows.end; y += kRows) {
      const int below = std::min(y + kRows, size.height) - 1;
      const auto pointers = [&](int x) DCTSIM_LAMBDA {
        return YccPointers{{to.Row(0, y) + x, to.Row(0, below) + x},
                           to.Row(1, y / kRows) + x / kSubsampling.x,
                           to.Row(2, y / kRows) + x / kSubsampling.x};
      };
      const TwoRows from = std::exchange(ahead, RowsFrom(rgb, y + kRows));
      ConvertRun(matrix, from, ahead, in_place, pointers(0));
      if (in_place == size.width) continue;
      std::array<RowEnd<kStep>, 2> ends = {{{rgb, y}, {rgb, below}}};
      for (RowEnd<kStep>& end : ends) end.RepeatLastPixel();
      const TwoRows copies = {ends[0].pixels(), ends[1].pixels()};
      ConvertRun(matrix, copies, copies, kPixels, pointers(in_place));
    }
  }

 private:
  using TwoRows = std::array<PixelPointers, 2>;

  // The last row repeats.
  static TwoRows RowsFrom(const PlaneViews& rgb, int y) {
    const int last = rgb[0].height - 1;
    return {PixelAt(rgb, 0, std::min(y, last)), PixelAt(rgb, 0, std::min(y + kRows - 1, last))};
  }

  static HWY_INLINE Quarter Transform(const Matrix& matrix, Bytes pixels) {
    const Pairs differences = WeighBytes(pixels, 1, -1);
    Sums green;
    if constexpr (kRange == Range::kFull) {
      // Green is the third byte already. Nothing reads the fourth.
      green = Cast<std::int32_t>(
          hn::OddEven(Cast<std::uint16_t>(pixels), hn::Set(kUnsignedPairs, 1 << 15)));
    } else {
      constexpr double kScale = kRange == Range::kLimited ? kLimitedLuma : 56318.0 / 65536;
      green = DotAdd(LowBytes(pixels), hn::Set(kPairs, ToFixed(kScale, 15)),
                     hn::Set(kSums, (16 << 16) + (1 << 15)));
    }
    // Just under a half, so that the most saturated colours give 255 and not 256.
    const Sums middle = hn::Set(kSums, (128 << 16) + (1 << 15) - 1);
    return {differences, DotAdd(differences, Broadcast(matrix.y), green),
            DotAdd(differences, Broadcast(matrix.cb), middle),
            DotAdd(differences, Broadcast(matrix.cr), middle)};
  }

  // From (Cb, Cr) for each of eight columns, summed over the rows, to their four means. The
  // rounding goes down and up in turn, so that it has no bias.
  static HWY_INLINE Pairs Downsample(Pairs left, Pairs right) {
    const auto [even, odd] = UnzipParts(Cast<std::int32_t>(left), Cast<std::int32_t>(right));
    const Sums rounding =
        hn::OddEven(hn::Set(kSums, 0x10001 * kRows), hn::Set(kSums, 0x10001 * (kRows - 1)));
    return hn::ShiftRight<kRows>(Cast<std::int16_t>(even + odd + rounding));
  }

  static HWY_INLINE void StoreSubsampled(Pairs first, Pairs second, std::uint8_t* cb,
                                         std::uint8_t* cr) {
    static constexpr Shuffle kSeparate = Shuffle::From([](int i) { return i % 8 * 2 + i / 8; });
    static constexpr auto kOrder = Permutation::From(
        [](int i) { return i % (kLanes / 2) / 2 * 4 + i / (kLanes / 2) * 2 + i % 2; });
    const Bytes halves =
        Permuted(Shuffled(PixelLoader<kStep>::InOrder(Pack(first, second)), kSeparate), kOrder);
    const hn::Half<decltype(kBytes)> half;
    hn::StoreU(hn::LowerHalf(half, halves), half, cb);
    hn::StoreU(hn::UpperHalf(half, halves), half, cr);
  }

  // From the differences of each of eight columns, summed over the rows, to their four means. So
  // they are rounded only once, as libwebp's are.
  static HWY_INLINE Pairs TransformMeans(const Matrix& matrix, Pairs left, Pairs right) {
    const auto [even, odd] = UnzipParts(Cast<std::int32_t>(left), Cast<std::int32_t>(right));
    const Pairs sums = Cast<std::int16_t>(even) + Cast<std::int16_t>(odd);
    const Sums middle = hn::Set(kSums, (128 << 18) + (1 << 17));
    return hn::ShiftRight<2>(hn::OddEven(
        Cast<std::int16_t>(DotAdd(sums, Broadcast(matrix.cr), middle)),
        Cast<std::int16_t>(hn::ShiftRight<16>(DotAdd(sums, Broadcast(matrix.cb), middle)))));
  }

  static HWY_NOINLINE void ConvertRun(const Matrix matrix, const TwoRows from, const TwoRows ahead,
                                      int count, const YccPointers to) {
    for (int next = 0; next < count; next += kPixels) {
      const std::ptrdiff_t x = std::min(next, count - kPixels);
      Repeat<kRows, true>([&](int row)
                              DCTSIM_LAMBDA { PixelLoader<kStep>::Prefetch(ahead[row], x); });
      Vectors<Bytes, kRows> y;
      Vectors<Pairs, 4> chroma;
      Bytes cb = hn::Zero(kBytes);
      Bytes cr = cb;
      Repeat<4, true>([&](int quarter) DCTSIM_LAMBDA {
        Pairs cb_sum = hn::Zero(kPairs);
        Pairs cr_sum = cb_sum;
        Pairs differences = cb_sum;
        Repeat<kRows, true>([&](int row) DCTSIM_LAMBDA {
          const Quarter samples =
              Transform(matrix, PixelLoader<kStep>::Load(from[row], x, quarter));
          differences += samples.differences;
          y[row] = PixelLoader<kStep>::Collect(quarter == 0 ? hn::Zero(kBytes) : y[row], samples.y,
                                               quarter);
          cb_sum += Cast<std::int16_t>(samples.cb);
          cr_sum += Cast<std::int16_t>(samples.cr);
        });
        if constexpr (kSubsampling.x == 1) {
          cb = PixelLoader<kStep>::Collect(cb, Cast<std::int32_t>(cb_sum), quarter);
          cr = PixelLoader<kStep>::Collect(cr, Cast<std::int32_t>(cr_sum), quarter);
        } else if constexpr (kMeansFirst) {
          chroma[quarter] = differences;
        } else {
          chroma[quarter] = HighHalves(Cast<std::int32_t>(cb_sum), Cast<std::int32_t>(cr_sum));
        }
      });
      Repeat<kRows, true>([&](int row)
                              DCTSIM_LAMBDA { hn::StoreU(y[row], kBytes, to.y[row] + x); });
      if constexpr (kSubsampling.x == 1) {
        hn::StoreU(cb, kBytes, to.cb + x);
        hn::StoreU(cr, kBytes, to.cr + x);
      } else if constexpr (kMeansFirst) {
        StoreSubsampled(TransformMeans(matrix, chroma[0], chroma[1]),
                        TransformMeans(matrix, chroma[2], chroma[3]), to.cb + x / 2, to.cr + x / 2);
      } else {
        StoreSubsampled(Downsample(chroma[0], chroma[1]), Downsample(chroma[2], chroma[3]),
                        to.cb + x / 2, to.cr + x / 2);
      }
    }
  }
};

using Function = void (*)(const Conversion& conversion, Rows rows, const YccRows& to);

template <int kStep, Range kRange>
Function ForChroma(ChromaFormat chroma) {
  // WebP has no other chroma.
  if constexpr (kRange != Range::kLimitedAsLibwebp) {
    if (chroma == ChromaFormat::k422) return Converter<kStep, kRange, ChromaFormat::k422>::Convert;
    if (chroma == ChromaFormat::k444) return Converter<kStep, kRange, ChromaFormat::k444>::Convert;
  }
  return Converter<kStep, kRange, ChromaFormat::k420>::Convert;
}

template <Range kRange>
Function ForLayout(int step, ChromaFormat chroma) {
  if (step == 1) return ForChroma<1, kRange>(chroma);
  return step == 3 ? ForChroma<3, kRange>(chroma) : ForChroma<4, kRange>(chroma);
}

void ConvertToYcc(const Conversion& conversion, Rows rows, const YccRows& to) {
  const auto choose = conversion.range == Range::kFull      ? ForLayout<Range::kFull>
                      : conversion.range == Range::kLimited ? ForLayout<Range::kLimited>
                                                            : ForLayout<Range::kLimitedAsLibwebp>;
  choose(conversion.rgb[0].step, conversion.chroma)(conversion, rows, to);
}

}  // namespace
}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dctsim {

HWY_EXPORT(ConvertToYcc);

void Conversion::ToYcc(Rows rows, const YccRows& to) const {
  target.Select(HWY_DISPATCH_TABLE(ConvertToYcc))(*this, rows, to);
}

}  // namespace dctsim
#endif
