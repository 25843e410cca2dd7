#include <algorithm>

#include "colour/conversion.h"
#include "colour/row_ends.h"
#include "transform/fixed_point.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "colour/to_ycc.cc"
#include <hwy/foreach_target.h>

#include "colour/load_pixels-inl.h"
#include "colour/webp_means-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {
namespace {

// Each sample is a dot product with the pair (green - first colour, green - last colour), plus, for
// luma, a multiple of green. The weights have 16 fraction bits.
struct Matrix {
  Pair y;
  Pair of_last;  // The chroma that goes with the last colour.
  Pair of_first;
  // If set, luma's pair is not those differences, but sums with these bytes as weights, for green
  // and then the other colour.
  Pair y_bytes = {};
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
  Matrix matrix = {pair(kLimitedLuma * kRedInLuma, kLimitedLuma * kBlueInLuma),
                   pair(-kHalf * kRedInLuma / (1 - kBlueInLuma), kHalf),
                   pair(kHalf, -kHalf * kBlueInLuma / (1 - kRedInLuma))};
  if (range == Range::kLimited) {
    // Their products give the luma to within 0.005 of a level, and no sum of two overflows.
    matrix.y = {561, 401};
    matrix.y_bytes = {11 | 30 << 8, 67 | 16 << 8};
  }
  return matrix;
}

constexpr Matrix ForBlueFirst(const Matrix& m) {
  const auto swapped = [](Pair pair) { return Pair{pair.high, pair.low}; };
  return {swapped(m.y), swapped(m.of_first), swapped(m.of_last), swapped(m.y_bytes)};
}

struct YccPointers {
  std::array<std::uint8_t*, 2> y;
  std::uint8_t* of_last;
  std::uint8_t* of_first;
};

using TwoRows = std::array<PixelPointers, 2>;
using Halves = Vectors<Pairs, 2>;  // A pair for each two columns of a vector of pixels.

template <int kStep, Range kRange, ChromaFormat kChroma>
class Converter {
  using Loader = PixelLoader<kStep>;
  static constexpr Subsampling kSubsampling = SubsamplingOf(kChroma, 1);
  static constexpr int kRows = kSubsampling.y;
  static constexpr bool kAsLibwebp = kRange == Range::kLimitedAsLibwebp;
  // One weight is a half. So a sample is half of a whole number, which 16 bits can hold.
  static constexpr bool kByHalving = kRange == Range::kFull && !kFusedDot;

 public:
  // Converts the first rows of `rgb`, and fetches those after them.
  static void Convert(const PlaneViews& rgb, int rows, const PlaneViews& ycc) {
    const bool blue_first = IsBlueFirst(rgb);
    const Converter converter(blue_first ? ForBlueFirst(MatrixOf(kRange)) : MatrixOf(kRange));
    // Stores cannot alias local copies.
    const PlaneViews colours = InMemoryOrder(rgb);
    const PlaneViews to = {ycc[0], ycc[blue_first ? 2 : 1], ycc[blue_first ? 1 : 2]};
    for (int y = 0; y < rows; y += kRows) {
      const TwoRows from = RowsFrom(colours, y);
      const TwoRows ahead = RowsFrom(colours, y + RowsAhead(colours[0].width));
      const YccPointers start = {{At(to[0], 0, y), At(to[0], 0, std::min(y + kRows, rows) - 1)},
                                 At(to[1], 0, y / kRows),
                                 At(to[2], 0, y / kRows)};
      ForEachVector(colours[0].width, [&](std::ptrdiff_t x, std::ptrdiff_t /*next*/) DCTSIM_LAMBDA {
        Repeat<kRows, true>([&](int row) DCTSIM_LAMBDA { FetchPixels<kStep>(ahead[row], x); });
        converter.ConvertVector(from, x, start);
      });
    }
  }

 private:
  HWY_INLINE explicit Converter(const Matrix& matrix)
      : y_(Broadcast(matrix.y)),
        y_bytes_(Broadcast(matrix.y_bytes)),
        of_last_(Broadcast(matrix.of_last)),
        of_first_(Broadcast(matrix.of_first)),
        lesser_(hn::Neg(hn::ShiftLeft<1>(hn::OddEven(of_first_, of_last_)))) {}

  static HWY_INLINE TwoRows RowsFrom(const PlaneViews& colours, int y) {
    return {RowOf(colours, y), RowOf(colours, y + kRows - 1)};
  }

  // In this and the next, each sample is the third byte of its lane.
  HWY_INLINE Sums Luma(Bytes pixels, Pairs differences) const {
    constexpr int kBlack = (16 << 16) + (1 << 15);
    if constexpr (kRange == Range::kFull) {
      // Green is the third byte already. Nothing reads the fourth.
      const auto green = hn::OddEven(Cast<std::uint16_t>(pixels), hn::Set(kUnsignedPairs, 1 << 15));
      return DotAdd(differences, y_, Cast<std::int32_t>(green));
    } else if constexpr (kRange == Range::kLimited) {
      return DotAdd(DotBytes(Cast<std::int16_t>(pixels), y_bytes_), y_, hn::Set(kSums, kBlack));
    } else {
      constexpr double kScale = kRange == Range::kLimitedInSteps ? kLimitedLuma : 56318.0 / 65536;
      return DotAdd(
          differences, y_,
          DotAdd(LowBytes(pixels), hn::Set(kPairs, ToFixed(kScale, 15)), hn::Set(kSums, kBlack)));
    }
  }

  // It rounds from just under a half, so that the most saturated colours give 255 and not 256.
  static HWY_INLINE Sums Chroma(Pairs differences, Pairs weights, int middle) {
    return DotAdd(differences, weights, hn::Set(kSums, (middle << 16) + (1 << 15) - 1));
  }

  // For each column, both chroma samples less 128, summed over the rows. Under kByHalving they are
  // negated, and the top bit means nothing.
  HWY_INLINE Pairs ChromaSums(const Vectors<Pairs, kRows>& differences) const {
    const auto sum = [&](const auto& of) DCTSIM_LAMBDA {
      const Pairs upper = Cast<std::int16_t>(of(differences[0]));
      return kRows == 1 ? upper : upper + Cast<std::int16_t>(of(differences[kRows - 1]));
    };
    if constexpr (kByHalving) {
      static constexpr Shuffle kSwap = Shuffle::From([](int i) { return i ^ 2; });
      return sum([&](Pairs own) DCTSIM_LAMBDA {
        return hn::AverageRound(Cast<std::uint16_t>(hn::MulHigh(own, lesser_)),
                                Cast<std::uint16_t>(Shuffled(Cast<std::uint8_t>(own), kSwap)));
      });
    } else {
      const auto plane = [&](Pairs weights) DCTSIM_LAMBDA {
        return Cast<std::int32_t>(
            sum([&](Pairs own) DCTSIM_LAMBDA { return Chroma(own, weights, 0); }));
      };
      return HighHalves(plane(of_last_), plane(of_first_));
    }
  }

  // Of each two neighbouring columns.
  static HWY_INLINE Halves SumsAcross(const Vectors<Pairs, 4>& quarters) {
    Halves sums;
    Repeat<2, true>([&](int i) DCTSIM_LAMBDA {
      const auto [even, odd] =
          UnzipParts(Cast<std::int32_t>(quarters[2 * i]), Cast<std::int32_t>(quarters[2 * i + 1]));
      sums[i] = Cast<std::int16_t>(even) + Cast<std::int16_t>(odd);
    });
    return sums;
  }

  // The rounding goes down and up in turn, so that it has no bias.
  static HWY_INLINE Halves MeansOfChroma(Halves sums) {
    constexpr int kUp = (128 << kRows) + kRows;
    const Pairs rounding = Cast<std::int16_t>(
        hn::OddEven(hn::Set(kSums, 0x10001 * kUp), hn::Set(kSums, 0x10001 * (kUp - 1))));
    for (Pairs& each : sums.data) {
      each = kByHalving ? hn::ShiftRight<kRows>(rounding - each) & hn::Set(kPairs, 0xFF)
                        : hn::ShiftRight<kRows>(rounding + each);
    }
    return sums;
  }

  // From the sums of four pixels' differences, so that it is rounded only once.
  HWY_INLINE Halves ChromaOfSums(Halves sums) const {
    const Sums middle = hn::Set(kSums, (128 << 18) + (1 << 17));
    for (Pairs& each : sums.data) {
      each = hn::ShiftRight<2>(
          HighHalves(DotAdd(each, of_last_, middle), DotAdd(each, of_first_, middle)));
    }
    return sums;
  }

  // What stands for those sums in libwebp. The pixels are each quarter's two rows.
  static HWY_INLINE Halves WebpSums(const Vectors<Bytes, 4 * kRows>& pixels) {
    Halves sums;
    Repeat<2, true>([&](int half) DCTSIM_LAMBDA {
      Vectors<Bytes, 4> corners;
      Repeat<2, true>([&](int row) DCTSIM_LAMBDA {
        const auto [even, odd] = UnzipParts(Cast<std::int32_t>(pixels[4 * half + row]),
                                            Cast<std::int32_t>(pixels[4 * half + 2 + row]));
        corners[2 * row] = Cast<std::uint8_t>(even);
        corners[2 * row + 1] = Cast<std::uint8_t>(odd);
      });
      sums[half] = WebpDifferencesOf(corners);
    });
    return sums;
  }

  static HWY_INLINE void StoreSubsampled(const Halves& chroma, std::uint8_t* of_last,
                                         std::uint8_t* of_first) {
    static constexpr Shuffle kSeparate = Shuffle::From([](int i) { return i % 8 * 2 + i / 8; });
    static constexpr auto kOrder = Permutation::From(
        [](int i) { return i % (kLanes / 2) / 2 * 4 + i / (kLanes / 2) * 2 + i % 2; });
    const Bytes halves =
        Permuted(Shuffled(Loader::InOrder(Pack(chroma[0], chroma[1])), kSeparate), kOrder);
    const hn::Half<decltype(kBytes)> half;
    hn::StoreU(hn::LowerHalf(half, halves), half, of_last);
    hn::StoreU(hn::UpperHalf(half, halves), half, of_first);
  }

  HWY_INLINE void ConvertVector(const TwoRows& from, std::ptrdiff_t x,
                                const YccPointers& to) const {
    Vectors<Bytes, kRows> y;
    Repeat<kRows, true>([&](int row) DCTSIM_LAMBDA { y[row] = hn::Zero(kBytes); });
    Vectors<Pairs, 4> sums;
    Vectors<Bytes, 4 * kRows> all;
    Bytes of_last = hn::Zero(kBytes);
    Bytes of_first = of_last;
    Repeat<4, true>([&](int quarter) DCTSIM_LAMBDA {
      Vectors<Pairs, kRows> differences;
      Repeat<kRows, true>([&](int row) DCTSIM_LAMBDA {
        const Bytes pixels = Loader::Load(from[row], x, quarter);
        differences[row] = WeighBytes(pixels, 1, -1);
        if constexpr (kAsLibwebp) all[kRows * quarter + row] = pixels;
        y[row] = Loader::Collect(y[row], Luma(pixels, differences[row]), quarter);
      });
      if constexpr (kSubsampling.x == 1) {
        of_last = Loader::Collect(of_last, Chroma(differences[0], of_last_, 128), quarter);
        of_first = Loader::Collect(of_first, Chroma(differences[0], of_first_, 128), quarter);
      } else if constexpr (kRange == Range::kLimited) {
        sums[quarter] = differences[0] + differences[1];
      } else if constexpr (!kAsLibwebp) {
        sums[quarter] = ChromaSums(differences);
      }
    });
    Repeat<kRows, true>([&](int row) DCTSIM_LAMBDA { hn::StoreU(y[row], kBytes, to.y[row] + x); });
    if constexpr (kSubsampling.x == 1) {
      hn::StoreU(of_last, kBytes, to.of_last + x);
      hn::StoreU(of_first, kBytes, to.of_first + x);
    } else if constexpr (kAsLibwebp) {
      StoreSubsampled(ChromaOfSums(WebpSums(all)), to.of_last + (x >> 1), to.of_first + (x >> 1));
    } else {
      const Halves across = SumsAcross(sums);
      StoreSubsampled(kRange == Range::kLimited ? ChromaOfSums(across) : MeansOfChroma(across),
                      to.of_last + (x >> 1), to.of_first + (x >> 1));
    }
  }

  Pairs y_;
  Pairs y_bytes_;
  Pairs of_last_;
  Pairs of_first_;
  Pairs lesser_;  // The two weights of the chroma that are not a half, times -2.
};

using Function = void (*)(const PlaneViews& rgb, int rows, const PlaneViews& ycc);

template <int kStep, Range kRange>
Function ForChroma(ChromaFormat chroma) {
  if constexpr (!IsOnlyFor420(kRange)) {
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
  const auto choose = std::array{
      ForLayout<Range::kFull>, ForLayout<Range::kLimited>, ForLayout<Range::kLimitedInSteps>,
      ForLayout<Range::kLimitedAsLibwebp>}[static_cast<int>(conversion.range)];
  const Function convert = choose(conversion.rgb[0].step, conversion.chroma);
  const auto convert_to = [&](const PlaneViews& rgb, const Rect& area) {
    PlaneViews ycc;
    for (int p = 0; p < kMaxPlanes; ++p) {
      const int shift_x = SubsamplingOf(conversion.chroma, p).x / 2;
      const int shift_y = SubsamplingOf(conversion.chroma, p).y / 2;
      ycc[p] = to.View(p, {area.x >> shift_x, area.y >> shift_y});
    }
    convert(rgb, area.height, ycc);
  };
  const auto [width, height] = conversion.size();
  // Of other widths, the last column has to repeat.
  const int in_place = PixelsInPlace(width, 16);
  if (in_place > 0 && rows.count() > 0) {
    convert_to(Cropped(conversion.rgb, {0, rows.begin, in_place, height - rows.begin}),
               {0, rows.begin, in_place, rows.count()});
  }
  for (int y = rows.begin; in_place < width && y < rows.end; y += RowEnds::kMaxRows) {
    const RowEnds ends(conversion.rgb, in_place, {y, rows.end}, kPixels);
    ends.RepeatLastPixels();
    convert_to(ends.rgb(), {in_place, y, kPixels, ends.rgb()[0].height});
  }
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
