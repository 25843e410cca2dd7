#include <algorithm>

#include "colour/conversion.h"
#include "colour/row_ends.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "colour/to_rgb.cc"
#include <hwy/foreach_target.h>

#include "colour/inverse_matrix-inl.h"
#include "colour/store_pixels-inl.h"
#include "colour/upsample-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {
namespace {

// An area of the picture, at least a vector wide, and where its pixels go. The rows after those are
// fetched.
struct Destination {
  Rect area;
  const PlaneViews& rgb;
};

// It has just enough registers, so long as it shares none with its caller's loop.
template <int kStep, Range kRange, class ChromaSource>
HWY_NOINLINE void ConvertReadyRows(const ChromaSource& shared, PlaneView luma,
                                   const PlaneViews& rgb, int top, Rows rows) {
  // Stores cannot alias local copies.
  const ChromaSource source = shared;
  const PlaneViews colours = InMemoryOrder(rgb);
  const InverseMatrix<kRange> matrix(IsBlueFirst(rgb));
  int y = rows.begin;
  do {
    const Both<typename ChromaSource::Row> chroma_rows = source.For(top + y);
    const auto chroma_at = [&](std::ptrdiff_t x) DCTSIM_LAMBDA {
      return matrix.Take(source.At(chroma_rows[0], x), source.At(chroma_rows[1], x));
    };
    const std::uint8_t* const luma_row = At(luma, 0, y);
    // Full range is converted a band at a time, and so is still in the cache.
    const std::uint8_t* const later_luma = At(luma, 0, std::min(y + 2, luma.height - 1));
    const PixelPointers pixels = RowOf(colours, y);
    const PixelPointers later = RowOf(colours, y + RowsAhead(luma.width));
    // The chroma is made a vector ahead, which shortens the chain that the CPU must see past.
    auto ahead = chroma_at(0);
    ForEachVector(luma.width, [&](std::ptrdiff_t x, std::ptrdiff_t next) DCTSIM_LAMBDA {
      const Bytes samples = hn::LoadU(kBytes, luma_row + x);
      const auto chroma = ahead;
      FetchPixels<kStep>(later, x);
      if constexpr (kRange != Range::kFull) Prefetcher<Access::kRead>::Fetch(later_luma[x]);
      ahead = chroma_at(next);
      const Colours even = matrix.Apply(samples, chroma, 0);
      PixelStorer<kStep>::Store(even, matrix.Apply(samples, chroma, 1), pixels, x);
    });
  } while (++y < rows.end);
}

template <int kStep, Range kRange, class ChromaSource, class... Room>
void ConvertRows(const Conversion& conversion, const YccRows& from, Destination to, Room&... room) {
  const Rect& area = to.area;
  const PlaneView luma = from.View(0, {area.x, area.y, area.width, from.rows(0).end - area.y});
  ChromaSource source(conversion, from, area, room...);
  for (Rows rows; rows.end < area.height;) {
    rows = {rows.end, std::min(source.Prepare(area.y + rows.end) - area.y, area.height)};
    ConvertReadyRows<kStep, kRange>(source, luma, to.rgb, area.y, rows);
  }
}

template <int kStep, Range kRange>
void ConvertInLayout(const Conversion& conversion, const YccRows& from, Destination to) {
  if constexpr (!IsOnlyFor420(kRange)) {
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
  const auto convert =
      std::array{ConvertInRange<Range::kFull>, ConvertInRange<Range::kLimited>,
                 ConvertInRange<Range::kLimitedInSteps>,
                 ConvertInRange<Range::kLimitedAsLibwebp>}[static_cast<int>(conversion.range)];
  const auto [width, height] = conversion.size();
  // Each vector starts at a sample of the chroma.
  const int in_place = PixelsInPlace(width, 2);
  if (in_place > 0) {
    convert(conversion, from,
            {{0, rows.begin, in_place, rows.count()},
             Cropped(conversion.rgb, {0, rows.begin, in_place, height - rows.begin})});
  }
  for (int y = rows.begin; in_place < width && y < rows.end; y += RowEnds::kMaxRows) {
    const RowEnds ends(conversion.rgb, in_place, {y, rows.end}, kPixels);
    convert(conversion, from, {{in_place, y, kPixels, ends.rgb()[0].height}, ends.rgb()});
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
