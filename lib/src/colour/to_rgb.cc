#include <algorithm>
#include <utility>

#include "colour/conversion.h"
#include "transform/fixed_point.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "colour/to_rgb.cc"
#include <hwy/foreach_target.h>

#include "colour/store_pixels-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {
namespace {

// What the chroma that goes with an outer colour, less 128, adds to that colour and to green.
struct Weights {
  std::int16_t own = 0;
  std::int16_t green = 0;
  std::int16_t offset = 0;  // Only libwebp has one.
};

// libjpeg's weights have 16 fraction bits. All but one are even, so 15 will do. Its outer ones are
// one more than these.
constexpr Weights kFullRed = {91881 / 2 - 32768, -46802 / 2};
constexpr Weights kFullBlue = {116130 / 2 - 32768, -22554 / 2};
static_assert(
    [] {
      for (int cr = -128; cr < 128; ++cr) {
        if (cr + ((kFullRed.own * cr + 16384) >> 15) != (91881 * cr + 32768) >> 16) return false;
      }
      return true;
    }(),
    "the odd weight's last bit must never matter");

// With 13 fraction bits.
constexpr Weights LimitedWeights(double in_luma) {
  const double own = 2 * (1 - in_luma) / kLimitedChroma;
  return {static_cast<std::int16_t>(ToFixed(own, 13)),
          static_cast<std::int16_t>(ToFixed(-own * in_luma / (1 - kRedInLuma - kBlueInLuma), 13))};
}

// libwebp's are of the chroma as it is, with 14 fraction bits and no sign. Its sums have 6.
constexpr Weights kWebpRed = {26149, 13320, 14234};
constexpr Weights kWebpBlue = {33050 - 65536, 6419, 17685};

// The two chroma planes of a row, in the order of the colours that they go with.
template <class T>
using Both = std::array<T, 2>;

template <Range kRange>
class InverseMatrix {
 public:
  HWY_INLINE explicit InverseMatrix(const Both<Weights>& weights) {
    for (const int i : {0, 1}) {
      own_[i] = hn::Set(kPairs, weights[i].own);
      green_[i] = hn::Set(kPairs, weights[i].green);
      offsets_[i] = hn::Set(kPairs, weights[i].offset);
    }
    both_green_ = hn::OddEven(green_[1], green_[0]);
  }

  HWY_INLINE Vectors<Pairs, 3> Apply(Pairs y, Pairs first, Pairs last) const {
    Vectors<Pairs, 3> colours;
    if constexpr (kRange == Range::kFull) {
      const auto green = [&](Pairs both) DCTSIM_LAMBDA {
        return hn::ShiftRight<15>(DotAdd(both, both_green_, hn::Set(kSums, 1 << 14)));
      };
      colours[0] = y + first + hn::MulFixedPoint15(first, own_[0]);
      colours[1] = y + Pack(green(ZipLow<std::int16_t>(first, last)),
                            green(ZipHigh<std::int16_t>(first, last)));
      colours[2] = y + last + hn::MulFixedPoint15(last, own_[1]);
    } else if constexpr (kRange == Range::kLimitedAsLibwebp) {
      const auto times = [](Pairs samples, Pairs weight) DCTSIM_LAMBDA {
        return Cast<std::int16_t>(hn::MulHigh(Cast<std::uint16_t>(hn::ShiftLeft<8>(samples)),
                                              Cast<std::uint16_t>(weight)));
      };
      y = times(y, hn::Set(kPairs, 19077));
      const auto outer = [&](Pairs chroma, int i) DCTSIM_LAMBDA {
        return Cast<std::int16_t>(hn::ShiftRight<6>(hn::SaturatedSub(
            Cast<std::uint16_t>(y + times(chroma, own_[i])), Cast<std::uint16_t>(offsets_[i]))));
      };
      first += hn::Set(kPairs, 128);
      last += hn::Set(kPairs, 128);
      colours[0] = outer(first, 0);
      colours[1] = hn::ShiftRight<6>(y + hn::Set(kPairs, 8708) - times(first, green_[0]) -
                                     times(last, green_[1]));
      colours[2] = outer(last, 1);
    } else {
      // Sums have five fraction bits.
      const Pairs gain = hn::Set(kPairs, ToFixed(1 / kLimitedLuma, 13));
      y = hn::MulFixedPoint15(hn::ShiftLeft<7>(y - hn::Set(kPairs, 16)), gain) +
          hn::Set(kPairs, 16);
      first = hn::ShiftLeft<7>(first);
      last = hn::ShiftLeft<7>(last);
      colours[0] = hn::ShiftRight<5>(y + hn::MulFixedPoint15(first, own_[0]));
      colours[1] = hn::ShiftRight<5>(y + hn::MulFixedPoint15(first, green_[0]) +
                                     hn::MulFixedPoint15(last, green_[1]));
      colours[2] = hn::ShiftRight<5>(y + hn::MulFixedPoint15(last, own_[1]));
    }
    return colours;
  }

 private:
  Vectors<Pairs, 2> own_;
  Vectors<Pairs, 2> green_;
  Vectors<Pairs, 2> offsets_;
  Pairs both_green_;
};

// Chroma less 128, for the even and the odd pixels of a vector.
struct Chroma {
  Pairs even;
  Pairs odd;
};

struct WholeChroma {
  const std::uint8_t* row;

  HWY_INLINE Chroma At(std::ptrdiff_t x) const {
    const Bytes samples = hn::LoadU(kBytes, row + x);
    return {LowBytes(samples) - hn::Set(kPairs, 128), HighBytes(samples) - hn::Set(kPairs, 128)};
  }
};

// A triangle filter: three parts of the nearest sample and one of the next, down and then across.
struct HalfChroma {
  // Four times the chroma less 128 at the height of the pixels, with a quarter of the even pixels'
  // rounding.
  const std::int16_t* row;
  std::ptrdiff_t reach;       // To the next sample: 1, or 0 to repeat samples.
  std::int16_t odd_rounding;  // Less the even pixels'.

  HWY_INLINE Chroma At(std::ptrdiff_t x) const {
    const std::int16_t* const first = row + (x >> 1);
    const Pairs one = hn::LoadU(kPairs, first);
    const Pairs three = one + one + one;
    return {hn::ShiftRight<4>(three + hn::LoadU(kPairs, first - reach)),
            hn::ShiftRight<4>(three + hn::LoadU(kPairs, first + reach) +
                              hn::Set(kPairs, odd_rounding))};
  }
};

// Filters Cr and Cb down to the height of each row of pixels in turn.
class DownFilter {
 public:
  HWY_INLINE DownFilter(const Conversion& conversion, const YccRows& from, int end)
      : from_(from), end_(end) {
    const Subsampling subsampling = SubsamplingOf(conversion.chroma, 1);
    const bool as_libjpeg = conversion.range != Range::kLimitedAsLibwebp;
    size_ = PlaneSize(conversion.size(), subsampling);
    halved_ = subsampling.y == 2;
    reach_ = as_libjpeg && size_.width <= 2 ? 0 : 1;
    // libjpeg rounds up and down in turn, so that there is no bias.
    const auto [even, odd] = halved_ ? std::pair{8, as_libjpeg ? 7 : 8} : std::pair{4, 8};
    offset_ = static_cast<std::int16_t>(even / 4 - 4 * 128);
    odd_rounding_ = static_cast<std::int16_t>(odd - even);
  }

  HWY_INLINE Both<HalfChroma> For(int y) {
    const bool ready = std::exchange(next_is_ready_, false);
    if (!ready) {
      const int nearest = halved_ ? y >> 1 : y;
      const bool blends = halved_ && reach_ != 0;
      const int next = blends ? std::clamp(nearest + y % 2 * 2 - 1, 0, size_.height - 1) : nearest;
      // An odd row and the one after it lie between the same two.
      next_is_ready_ = blends && y % 2 == 1 && y + 1 < end_ && size_.width <= kWidestInPairs;
      next_is_ready_ ? Filter<2>(nearest, next) : Filter<1>(nearest, next);
    }
    return {{{RowOf(0, ready), reach_, odd_rounding_}, {RowOf(1, ready), reach_, odd_rounding_}}};
  }

 private:
  // The stack has room for one of the widest rows of each plane, or two of half that, with some on
  // both sides.
  static constexpr int kWidestInPairs = kMaxDimension / 4;
  static constexpr std::ptrdiff_t kPitch = kWidestInPairs + kRowUnit;

  std::int16_t* RowOf(int plane, int row) { return &room_[plane][row * kPitch + kRowUnit / 2]; }

  template <int kRows>
  HWY_INLINE void Filter(int nearest, int next) {
    const hn::Half<decltype(kBytes)> half;
    const int width = size_.width;
    const Pairs offset = hn::Set(kPairs, offset_);
    const Both<Both<const std::uint8_t*>> sources = {
        {{from_.Row(2, nearest), from_.Row(2, next)}, {from_.Row(1, nearest), from_.Row(1, next)}}};
    for (std::ptrdiff_t x = 0; x < width; x += kPixels / 2) {
      Repeat<2, true>([&](int plane) DCTSIM_LAMBDA {
        Vectors<Pairs, 2> v;
        for (const int i : {0, 1}) {
          v[i] = hn::PromoteTo(kPairs, hn::LoadU(half, sources[plane][i] + x));
        }
        const Pairs sum = v[0] + v[1] + offset;
        Repeat<kRows, true>([&](int i) DCTSIM_LAMBDA {
          hn::Store(sum + v[i] + v[i], kPairs, RowOf(plane, i) + x);
        });
      });
    }
    Repeat<2 * kRows, true>([&](int i) DCTSIM_LAMBDA {
      std::int16_t* const row = RowOf(i % 2, i / 2);
      row[-1] = row[0];
      row[width] = row[width - 1];
    });
  }

  alignas(kRowUnit) Both<std::array<std::int16_t, 2 * kPitch>> room_;
  const YccRows& from_;
  int end_;
  Size size_;
  bool halved_;
  int reach_;
  std::int16_t offset_;
  std::int16_t odd_rounding_;
  bool next_is_ready_ = false;
};

// `to` points at pixel `begin`.
template <int kStep, Range kRange, class ChromaSource>
HWY_NOINLINE void ConvertRun(const Both<Weights> weights, const std::uint8_t* luma,
                             const Both<ChromaSource> chroma, std::ptrdiff_t begin,
                             std::ptrdiff_t end, const PixelPointers to) {
  const InverseMatrix<kRange> matrix(weights);
  for (std::ptrdiff_t next = begin; next < end; next += kPixels) {
    const std::ptrdiff_t x = std::min(next, end - kPixels);
    const Bytes y = hn::LoadU(kBytes, luma + x);
    const Chroma first = chroma[0].At(x);
    const Chroma last = chroma[1].At(x);
    const Vectors<Pairs, 3> even = matrix.Apply(LowBytes(y), first.even, last.even);
    const Vectors<Pairs, 3> odd = matrix.Apply(HighBytes(y), first.odd, last.odd);
    Vectors<Bytes, 3> colours;
    Repeat<3, true>([&](int i) DCTSIM_LAMBDA { colours[i] = Pack(even[i], odd[i]); });
    PixelStorer<kStep>::Store(colours, to, x - begin);
  }
}

template <int kStep, Range kRange, class ChromaSource>
void ConvertRow(const PlaneViews& rgb, int y, const std::uint8_t* luma,
                Both<ChromaSource> cr_and_cb) {
  Both<Weights> weights = kRange == Range::kFull ? Both<Weights>{kFullRed, kFullBlue}
                                                 : Both<Weights>{LimitedWeights(kRedInLuma),
                                                                 LimitedWeights(kBlueInLuma)};
  if (kRange == Range::kLimitedAsLibwebp) weights = {kWebpRed, kWebpBlue};
  if (IsBlueFirst(rgb)) {
    std::swap(weights[0], weights[1]);
    std::swap(cr_and_cb[0], cr_and_cb[1]);
  }
  const int in_place = PixelsInPlace(rgb[0].width);
  ConvertRun<kStep, kRange>(weights, luma, cr_and_cb, 0, in_place, PixelAt(rgb, 0, y));
  if (in_place == rgb[0].width) return;
  RowEnd<kStep> end(rgb, y);
  ConvertRun<kStep, kRange>(weights, luma, cr_and_cb, in_place, in_place + kPixels, end.pixels());
  end.WriteBack();
}

template <int kStep, Range kRange>
void ConvertRows(const Conversion& conversion, const YccRows& from, Rows rows) {
  DownFilter filter(conversion, from, rows.end);
  for (int y = rows.begin; y < rows.end; ++y) {
    if (kRange != Range::kLimitedAsLibwebp && conversion.chroma == ChromaFormat::k444) {
      ConvertRow<kStep, kRange, WholeChroma>(conversion.rgb, y, from.Row(0, y),
                                             {{{from.Row(2, y)}, {from.Row(1, y)}}});
    } else {
      ConvertRow<kStep, kRange, HalfChroma>(conversion.rgb, y, from.Row(0, y), filter.For(y));
    }
  }
}

template <Range kRange>
void ConvertInRange(const Conversion& conversion, const YccRows& from, Rows rows) {
  const int step = conversion.rgb[0].step;
  if (step == 1) return ConvertRows<1, kRange>(conversion, from, rows);
  (step == 3 ? ConvertRows<3, kRange> : ConvertRows<4, kRange>)(conversion, from, rows);
}

void ConvertToRgb(const Conversion& conversion, const YccRows& from, Rows rows) {
  if (conversion.range == Range::kLimitedAsLibwebp) {
    return ConvertInRange<Range::kLimitedAsLibwebp>(conversion, from, rows);
  }
  (conversion.range == Range::kFull ? ConvertInRange<Range::kFull>
                                    : ConvertInRange<Range::kLimited>)(conversion, from, rows);
}

}  // namespace
}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dctsim {

HWY_EXPORT(ConvertToRgb);

void Conversion::ToRgb(const YccRows& from, Rows rows) const {
  target.Select(HWY_DISPATCH_TABLE(ConvertToRgb))(*this, from, rows);
}

}  // namespace dctsim
#endif
