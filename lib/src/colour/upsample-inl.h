// Gives each pixel of a row its chroma, as the way back to RGB takes it.

#if defined(DCTSIM_SRC_COLOUR_UPSAMPLE_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_COLOUR_UPSAMPLE_INL_H_
#undef DCTSIM_SRC_COLOUR_UPSAMPLE_INL_H_
#else
#define DCTSIM_SRC_COLOUR_UPSAMPLE_INL_H_
#endif

#include <algorithm>
#include <utility>

#include "colour/conversion.h"
#include "colour/pixels-inl.h"
#include "simd/words-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

// The two chroma planes of a row, in the order of the colours that they go with.
template <class T>
using Both = std::array<T, 2>;

// Each matrix takes the chroma, less so much, with so many bits below it. In full range they mean
// nothing, under Range::kLimited they are its fraction, and otherwise they are zero.
constexpr int MiddleOf(Range range) { return range == Range::kLimitedAsLibwebp ? 0 : 128; }
constexpr int LowBitsOf(Range range) {
  return range == Range::kLimited || range == Range::kLimitedInSteps ? 7 : 8;
}

// For the even and the odd pixels of a vector.
using Chroma = Vectors<Pairs, 2>;

// The planes of chroma that go with the first and the last colour.
constexpr Both<int> PlanesFor(const PlaneViews& rgb) {
  return IsBlueFirst(rgb) ? Both<int>{1, 2} : Both<int>{2, 1};
}

template <Range kRange>
class WholeChroma {
 public:
  using Row = const std::uint8_t*;

  HWY_INLINE WholeChroma(const Conversion& conversion, const YccRows& from, const Rect& area)
      : from_(from), planes_(PlanesFor(conversion.rgb)), left_(area.x) {}

  static int Prepare(int /*y*/) { return kMaxDimension; }

  HWY_INLINE Both<Row> For(int y) const {
    return {from_.Row(planes_[0], y) + left_, from_.Row(planes_[1], y) + left_};
  }

  HWY_INLINE Chroma At(Row row, std::ptrdiff_t x) const {
    const Bytes samples = hn::LoadU(kBytes, row + x);
    Chroma chroma;
    chroma[0] = hn::ShiftLeft<LowBitsOf(kRange)>(LowBytes(samples) - hn::Set(kPairs, 128));
    chroma[1] = hn::ShiftLeft<LowBitsOf(kRange)>(HighBytes(samples) - hn::Set(kPairs, 128));
    return chroma;
  }

 private:
  const YccRows& from_;
  Both<int> planes_;
  int left_;
};

// The stack has room for one of the widest rows of each plane, with some on both sides.
struct alignas(kRowUnit) FilteredRows : std::array<std::int16_t, kMaxDimension + 3 * kRowUnit> {};

// A triangle filter: three parts of the nearest sample and one of the next, down and then across.
template <Range kRange>
class HalfChroma {
  static constexpr int kFractionBits = LowBitsOf(kRange);
  static constexpr bool kRounds = kRange != Range::kLimited;
  static constexpr int kSixteenth = 1 << (kFractionBits - 4);

 public:
  // Filtered down to the height of the pixels. It has a quarter of the even pixels' rounding.
  using Row = const std::int16_t*;

  HWY_INLINE HalfChroma(const Conversion& conversion, const YccRows& from, const Rect& area,
                        FilteredRows& room)
      : three_(hn::Set(kPairs, Opaque(std::int16_t{3}))),
        room_(&room[kRowUnit / 2]),
        left_(area.x / 2),
        first_(std::max(left_ - 1, 0) / kPixels * kPixels),
        end_(area.y + area.height) {
    const Both<int> planes = PlanesFor(conversion.rgb);
    top_ = from.rows(1).begin;
    for (const int i : {0, 1}) planes_[i] = from.View(planes[i], {0, top_});
    const Subsampling subsampling = SubsamplingOf(conversion.chroma, 1);
    constexpr bool kAsLibjpeg = kRange != Range::kLimitedAsLibwebp;
    size_ = PlaneSize(conversion.size(), subsampling);
    pitch_ = RoundUp(size_.width - first_, kPixels) + kPixels / 2;
    halved_ = subsampling.y == 2;
    reach_ = kAsLibjpeg && size_.width <= 2 ? 0 : 1;
    // libjpeg rounds up and down in turn, so that there is no bias.
    const auto [even, odd] = halved_ ? std::pair{8, kAsLibjpeg ? 7 : 8} : std::pair{4, 8};
    offset_ =
        static_cast<std::int16_t>(kSixteenth * ((kRounds ? even / 4 : 0) - 4 * MiddleOf(kRange)));
    odd_rounding_ = hn::Set(kPairs, static_cast<std::int16_t>(kSixteenth * (odd - even)));
  }

  // Makes some rows ready from `y` on, and returns their end. A row that had only just been stored
  // would keep its readers waiting, since they straddle its vectors.
  HWY_INLINE int Prepare(int y) {
    constexpr int kCached = 6 << 10;  // So many values leave the nearest cache room for the rest.
    const bool in_pairs = halved_ && reach_ != 0 && 4 * pitch_ <= kMaxDimension;
    ready_ = y;
    std::int16_t* to = room_;
    do {
      const int nearest = halved_ ? y >> 1 : y;
      const int next = halved_ && reach_ != 0
                           ? std::clamp(nearest + (y & 1) * 2 - 1, 0, size_.height - 1)
                           : nearest;
      // An odd row and the one after it lie between the same two.
      const int rows = in_pairs && (y & 1) != 0 && y + 1 < end_ ? 2 : 1;
      rows == 2 ? FilterDown<2>(nearest, next, to) : FilterDown<1>(nearest, next, to);
      y += rows;
      to += 2 * pitch_ * rows;
    } while (y < end_ && to - room_ + 4 * pitch_ <= kCached);
    return y;
  }

  HWY_INLINE Both<Row> For(int y) const {
    const Row row = room_ + 2 * pitch_ * (y - ready_) + (left_ - first_);
    return {row, row + pitch_};
  }

  HWY_INLINE Chroma At(Row row, std::ptrdiff_t x) const {
    const auto whole = [](Pairs sum) DCTSIM_LAMBDA {
      return kRange == Range::kFull || !kRounds ? sum
                                                : sum & hn::Set(kPairs, -(1 << kFractionBits));
    };
    const std::int16_t* const first = row + (x >> 1);
    const Pairs three = hn::LoadU(kPairs, first) * three_;
    Chroma chroma;
    chroma[0] = whole(three + hn::LoadU(kPairs, first - reach_));
    const Pairs odd = three + hn::LoadU(kPairs, first + reach_);
    chroma[1] = whole(kRounds ? odd + odd_rounding_ : odd);
    return chroma;
  }

 private:
  template <int kRows>
  HWY_INLINE void FilterDown(int nearest, int next, std::int16_t* to) const {
    // So that the lower halves of the parts have the first half of the samples.
    static constexpr auto kHalves =
        Permutation::From([](int i) { return i / 4 * 2 + i % 2 + i / 2 % 2 * (kLanes / 2); });
    const auto load = [](const std::uint8_t* from) DCTSIM_LAMBDA {
      return kParts > 1 ? Permuted(hn::LoadU(kBytes, from), kHalves) : hn::LoadU(kBytes, from);
    };
    const Pairs offset = hn::Set(kPairs, offset_);
    const std::ptrdiff_t width = size_.width - first_;
    Repeat<2, true>([&](int plane) DCTSIM_LAMBDA {
      const Both<const std::uint8_t*> sources = {dctsim::At(planes_[plane], first_, nearest - top_),
                                                 dctsim::At(planes_[plane], first_, next - top_)};
      const std::uint8_t* const later =
          dctsim::At(planes_[plane], first_, std::min(next + 2, size_.height - 1) - top_);
      std::int16_t* const upper = to + plane * pitch_;
      const Both<std::int16_t*> rows = {upper, upper + (2 * kRows - 2) * pitch_};
      std::ptrdiff_t x = 0;
      do {
        const Bytes a = load(sources[0] + x);
        const Bytes b = load(sources[1] + x);
        if constexpr (kRange != Range::kFull) Prefetcher<Access::kRead>::Fetch(later[x]);
        Repeat<2 * kRows, true>([&](int i) DCTSIM_LAMBDA {
          const Bytes both = i % 2 == 0 ? ZipLow<std::uint8_t>(a, b) : ZipHigh<std::uint8_t>(a, b);
          const int parts = i < 2 ? 3 : 1;
          hn::Store(WeighBytes(both, parts * kSixteenth, (4 - parts) * kSixteenth) + offset, kPairs,
                    rows[i / 2] + x + i % 2 * (kPixels / 2));
        });
      } while ((x += kPixels) < width);
      Repeat<kRows, true>([&](int i) DCTSIM_LAMBDA {
        rows[i][-1] = rows[i][0];
        rows[i][width] = rows[i][width - 1];
      });
    });
  }

  Pairs three_;         // Hidden from the compiler, which would take two steps for the product.
  Pairs odd_rounding_;  // Less the even pixels'.
  std::int16_t* room_;  // Each row has one plane and then the other.
  std::ptrdiff_t pitch_;
  Both<PlaneView> planes_;
  int top_;    // Their first row.
  int left_;   // The area's first sample.
  int first_;  // The first to be filtered.
  int end_;
  int ready_ = 0;  // The first row in the room.
  Size size_;
  bool halved_;
  std::ptrdiff_t reach_;  // To the next sample: 1, or 0 to repeat samples.
  std::int16_t offset_;
};

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_COLOUR_UPSAMPLE_INL_H_
