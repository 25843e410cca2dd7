#include <algorithm>
#include <utility>

#include "colour/conversion.h"
#include "colour/row_ends.h"
#include "transform/fixed_point.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "colour/to_rgb.cc"
#include <hwy/foreach_target.h>

#include "colour/store_pixels-inl.h"
#include "colour/upsample-inl.h"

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

template <Range kRange>
class InverseMatrix {
 public:
  HWY_INLINE explicit InverseMatrix(bool blue_first) {
    Both<Weights> weights = {LimitedWeights(kRedInLuma), LimitedWeights(kBlueInLuma)};
    if (kRange == Range::kFull) weights = {kFullRed, kFullBlue};
    if (kRange == Range::kLimitedAsLibwebp) weights = {kWebpRed, kWebpBlue};
    if (blue_first) std::swap(weights[0], weights[1]);
    for (const int i : {0, 1}) {
      own_[i] = hn::Set(kPairs, weights[i].own);
      green_[i] = hn::Set(kPairs, weights[i].green);
      offsets_[i] = hn::Set(kPairs, weights[i].offset);
    }
    both_green_ = hn::OddEven(green_[1], green_[0]);
  }

  // To the even pixels of `luma`, or to the odd ones.
  HWY_INLINE Colours Apply(Bytes luma, bool odd, Pairs first, Pairs last) const {
    Colours colours;
    if constexpr (kRange == Range::kFull) {
      const Pairs y = odd ? HighBytes(luma) : LowBytes(luma);
      colours[0] = y + first + hn::MulFixedPoint15(first, own_[0]);
      colours[1] =
          y + FullGreen(ZipLow<std::int16_t>(first, last), ZipHigh<std::int16_t>(first, last));
      colours[2] = y + last + hn::MulFixedPoint15(last, own_[1]);
    } else if constexpr (kRange == Range::kLimitedAsLibwebp) {
      const auto times = [](Pairs samples, Pairs weight) DCTSIM_LAMBDA {
        return Cast<std::int16_t>(
            hn::MulHigh(Cast<std::uint16_t>(samples), Cast<std::uint16_t>(weight)));
      };
      const Pairs both = Cast<std::int16_t>(luma);
      const Pairs y = times(odd ? both & hn::Set(kPairs, ~0xFF) : hn::ShiftLeft<8>(both),
                            hn::Set(kPairs, 19077));
      const auto outer = [&](Pairs chroma, int i) DCTSIM_LAMBDA {
        return Cast<std::int16_t>(hn::ShiftRight<6>(hn::SaturatedSub(
            Cast<std::uint16_t>(y + times(chroma, own_[i])), Cast<std::uint16_t>(offsets_[i]))));
      };
      colours[0] = outer(first, 0);
      colours[1] = hn::ShiftRight<6>(y + hn::Set(kPairs, 8708) - times(first, green_[0]) -
                                     times(last, green_[1]));
      colours[2] = outer(last, 1);
    } else {
      // Sums have five fraction bits. A byte's weight can be -128, but not 128.
      const Pairs negative = WeighBytes(luma, odd ? 0 : -128, odd ? -128 : 0);
      const Pairs y = hn::MulFixedPoint15(negative + hn::Set(kPairs, 16 * 128),
                                          hn::Set(kPairs, -ToFixed(1 / kLimitedLuma, 13))) +
                      hn::Set(kPairs, 16);
      colours[0] = hn::ShiftRight<5>(y + hn::MulFixedPoint15(first, own_[0]));
      colours[1] = hn::ShiftRight<5>(y + hn::MulFixedPoint15(first, green_[0]) +
                                     hn::MulFixedPoint15(last, green_[1]));
      colours[2] = hn::ShiftRight<5>(y + hn::MulFixedPoint15(last, own_[1]));
    }
    return colours;
  }

 private:
  HWY_INLINE Pairs FullGreen(Pairs low, Pairs high) const {
    if constexpr (kFusedDot) {
      const Sums half = hn::Set(kSums, 1 << 14);
      return Pack(hn::ShiftRight<15>(DotAdd(low, both_green_, half)),
                  hn::ShiftRight<15>(DotAdd(high, both_green_, half)));
    } else {
      return Rounded<1>(Pack(hn::ShiftRight<14>(Dot(low, both_green_)),
                             hn::ShiftRight<14>(Dot(high, both_green_))));
    }
  }

  Vectors<Pairs, 2> own_;
  Vectors<Pairs, 2> green_;
  Vectors<Pairs, 2> offsets_;
  Pairs both_green_;
};

// An area of the picture, at least a vector wide, and where its pixels go.
struct Destination {
  Point corner;
  const PlaneViews& rgb;
};

template <int kStep, Range kRange, class ChromaSource, class... Room>
void ConvertRows(const Conversion& conversion, const YccRows& from, Destination to, Room&... room) {
  // Stores cannot alias local copies.
  const PlaneViews colours = InMemoryOrder(to.rgb);
  const Rect area = {to.corner.x, to.corner.y, colours[0].width, colours[0].height};
  const PlaneView luma = from.View(0, area);
  const InverseMatrix<kRange> matrix(IsBlueFirst(to.rgb));
  ChromaSource source(conversion, from, area, room...);
  for (int y = 0; y < area.height; ++y) {
    const Both<typename ChromaSource::Row> chroma = source.For(area.y + y);
    const PixelPointers pixels = RowOf(colours, y);
    // The chroma is made a vector ahead, which shortens the chain that the CPU must see past.
    Chroma next_first = source.At(chroma[0], 0);
    Chroma next_last = source.At(chroma[1], 0);
    ForEachVector(area.width, [&](std::ptrdiff_t x, std::ptrdiff_t next) DCTSIM_LAMBDA {
      const Bytes samples = hn::LoadU(kBytes, At(luma, x, y));
      const Chroma first = next_first;
      const Chroma last = next_last;
      next_first = source.At(chroma[0], next);
      next_last = source.At(chroma[1], next);
      PixelStorer<kStep>::Store(matrix.Apply(samples, false, first[0], last[0]),
                                matrix.Apply(samples, true, first[1], last[1]), pixels, x);
    });
  }
}

template <int kStep, Range kRange>
void ConvertInLayout(const Conversion& conversion, const YccRows& from, Destination to) {
  // WebP has no other chroma.
  if constexpr (kRange != Range::kLimitedAsLibwebp) {
    if (conversion.chroma == ChromaFormat::k444) {
      return ConvertRows<kStep, kRange, WholeChroma<kRange>>(conversion, from, to);
    }
  }
  FilteredRows room;
  ConvertRows<kStep, kRange, HalfChroma<kRange>>(conversion, from, to, room);
}

template <Range kRange>
void ConvertInRange(const Conversion& conversion, const YccRows& from, Destination to) {
  const int step = conversion.rgb[0].step;
  if (step == 1) return ConvertInLayout<1, kRange>(conversion, from, to);
  (step == 3 ? ConvertInLayout<3, kRange> : ConvertInLayout<4, kRange>)(conversion, from, to);
}

void ConvertToRgb(const Conversion& conversion, const YccRows& from, Rows rows) {
  if (rows.count() <= 0) return;
  const auto convert = conversion.range == Range::kFull ? ConvertInRange<Range::kFull>
                       : conversion.range == Range::kLimited
                           ? ConvertInRange<Range::kLimited>
                           : ConvertInRange<Range::kLimitedAsLibwebp>;
  const int width = conversion.size().width;
  // Each vector starts at a sample of the chroma.
  const int in_place = PixelsInPlace(width, 2);
  if (in_place > 0) {
    const Rect area = {0, rows.begin, in_place, rows.count()};
    convert(conversion, from, {{0, rows.begin}, Cropped(conversion.rgb, area)});
  }
  for (int y = rows.begin; in_place < width && y < rows.end; y += RowEnds::kMaxRows) {
    const RowEnds ends(conversion.rgb, in_place, {y, rows.end}, kPixels);
    convert(conversion, from, {{in_place, y}, ends.rgb()});
    ends.WriteBack();
  }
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
