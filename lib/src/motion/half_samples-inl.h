// Half-sample prediction, as ISO/IEC 13818-2, 7.6.4 and 14496-2, 7.6.2 define it.

#if defined(DCTSIM_SRC_MOTION_HALF_SAMPLES_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_MOTION_HALF_SAMPLES_INL_H_
#undef DCTSIM_SRC_MOTION_HALF_SAMPLES_INL_H_
#else
#define DCTSIM_SRC_MOTION_HALF_SAMPLES_INL_H_
#endif

#include "kernel/tile.h"
#include "simd/parts-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

// Predicts a tile, in which areas of kWidth x kHeight have a vector each. Which of them lie between
// samples cannot be foreseen, so all get the mean of four. On an axis where a vector is whole, each
// sample counts twice.
//
// This reads a row below each area, and up to 17 samples of each row.
template <int kWidth, int kHeight, bool kRoundsDown>
class HalfSampleTile {
 public:
  HWY_INLINE HalfSampleTile() {}  // NOLINT(modernize-use-equals-default): see Vectors.

  // Each lane has its block's vector, in half samples of this plane, and all ones if it is intra.
  HWY_INLINE void Aim(Sums x, Sums y, Sums intra, std::ptrdiff_t stride) {
    halves_x_ = Cast<std::uint8_t>(x & hn::Set(kSums, 1));
    halves_y_ = Cast<std::uint8_t>(y & hn::Set(kSums, 1));
    intra_ = Cast<std::uint8_t>(intra);
    if constexpr (kWidth == 16) x = hn::OddEven(x + hn::Set(kSums, 1), x);
    const Sums rows = hn::ShiftRight<1>(y) * hn::Set(kSums, static_cast<int>(stride));
    hn::Store(rows + hn::ShiftRight<1>(x), kSums, offsets_.data());
  }

  // `origin` is the tile's own place in the reference. The prediction's rows are a vector long.
  HWY_INLINE void Interpolate(const std::uint8_t* origin, std::ptrdiff_t stride,
                              std::uint8_t intra_level, std::uint8_t* prediction) const {
    static constexpr std::array kOwn = {Shuffle::From([](int i) { return i / 8 * 4; }),
                                        Shuffle::From([](int i) { return i / 8 * 4 + 8; })};
    const Bytes one = hn::Set(kBytes, 1);
    Repeat<kStrips, true>([&](int strip) DCTSIM_LAMBDA {
      const Bytes across = Shuffled(halves_x_, kOwn[strip]);
      const Bytes down = Shuffled(halves_y_, kOwn[strip]);
      const auto intra = hn::MaskFromVec(Shuffled(intra_, kOwn[strip]));
      Strip rows(*this, strip, origin, stride);
      Means upper = MeansOf(rows.Next(), across);
      Repeat<kHeight, true>([&](std::ptrdiff_t y) DCTSIM_LAMBDA {
        const Means next = MeansOf(rows.Next(), across);
        const Bytes lower = hn::IfThenElse(down == one, next.up, upper.up);
        // The mean of two means is one too high where enough of the three have rounded up.
        const Bytes odd = upper.up ^ lower;
        const Bytes excess = kRoundsDown ? odd | (upper.odd & (next.odd | (down ^ one)))
                                         : odd & (upper.odd | next.odd);
        const Bytes mean = hn::AverageRound(upper.up, lower) - (excess & one);
        hn::Store(hn::IfThenElse(intra, hn::Set(kBytes, intra_level), mean), kBytes,
                  prediction + (strip * kHeight + y) * kVectorBytes);
        upper = next;
      });
    });
  }

  // The same, where all vectors are whole and no block is intra.
  HWY_INLINE void Copy(const std::uint8_t* origin, std::ptrdiff_t stride,
                       std::uint8_t* prediction) const {
    Repeat<kStrips, true>([&](int strip) DCTSIM_LAMBDA {
      Strip rows(*this, strip, origin, stride);
      Repeat<kHeight, true>([&](std::ptrdiff_t y) DCTSIM_LAMBDA {
        const Vectors<Bytes, 2> row = rows.Next();
        hn::Store(kWidth == 16 ? row[0] : ZipLow<std::uint64_t>(row[0], row[1]), kBytes,
                  prediction + (strip * kHeight + y) * kVectorBytes);
      });
    });
  }

 private:
  static constexpr int kStrips = ShapeOf(8, kLanes).height() / kHeight;

  // Goes down a row of areas. Each row is two vectors, whose parts start at a part's two areas. If
  // a part has only one, the second vector has the partners of the first's samples.
  class Strip {
   public:
    HWY_INLINE Strip(const HalfSampleTile& tile, int strip, const std::uint8_t* origin,
                     std::ptrdiff_t stride)
        : stride_(stride) {
      Repeat<2 * kParts, true>([&](int i) DCTSIM_LAMBDA {
        corners_[i] = origin + strip * kHeight * stride + 8 * i / kWidth * kWidth +
                      tile.offsets_[i / 2 * 4 + 2 * strip + i % 2];
      });
    }

    HWY_INLINE Vectors<Bytes, 2> Next() {
      Vectors<Bytes, 2> row;
      Repeat<2, true>([&](int i) DCTSIM_LAMBDA {
        row[i] = PartsFrom(kBytes,
                           [&](int part) DCTSIM_LAMBDA { return corners_[2 * part + i] + below_; });
      });
      below_ = Opaque(below_ + stride_);
      return row;
    }

   private:
    std::array<const std::uint8_t*, std::size_t{2} * kParts> corners_;
    std::ptrdiff_t stride_;
    std::ptrdiff_t below_ = 0;
  };

  struct Means {
    Bytes up;
    Bytes odd;  // In its lowest bit, whether that was rounded.
  };

  // Of each sample and its partner, which is the next where `across` is 1, and else itself.
  static HWY_INLINE Means MeansOf(Vectors<Bytes, 2> row, Bytes across) {
    if constexpr (kWidth == 8) {
      // In each part, an area's eight samples and then their partners.
      static constexpr Shuffle kTwice = Shuffle::From([](int i) { return i % 8; });
      const Bytes twice = hn::LoadDup128(kBytes, kTwice.data());
      const Bytes zero = hn::Zero(kBytes);
      row[0] = hn::TableLookupBytes(row[0], twice + ZipLow<std::uint64_t>(zero, across));
      row[1] = hn::TableLookupBytes(row[1], twice + ZipHigh<std::uint64_t>(zero, across));
      ZipRounds<std::uint64_t, 1>(row);
    }
    return {hn::AverageRound(row[0], row[1]), row[0] ^ row[1]};
  }

  Bytes halves_x_;
  Bytes halves_y_;
  Bytes intra_;
  alignas(kVectorBytes) std::array<std::int32_t, kLanes> offsets_;
};

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_MOTION_HALF_SAMPLES_INL_H_
