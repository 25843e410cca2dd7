// How well a macroblock's luma matches a prediction, as a sum of absolute differences. Half of the
// rows are mostly near enough to steer by, and each error is then twice the sum over those.

#if defined(DCTSIM_SRC_MOTION_MATCH_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_MOTION_MATCH_INL_H_
#undef DCTSIM_SRC_MOTION_MATCH_INL_H_
#else
#define DCTSIM_SRC_MOTION_MATCH_INL_H_
#endif

#include "frame/block.h"
#include "frame/geometry.h"
#include "motion/vector.h"
#include "simd/words-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

template <int kRows = kMacroblockSize / 2>
class Matcher {
  // A vector of two parts has a row of the upper half, and one of the lower.
  static constexpr int kVectors = kRows * 8 / kWidth;
  static constexpr hn::Repartition<std::uint64_t, decltype(kRowBytes)> kEights = {};
  using Eights = hn::Vec<decltype(kEights)>;  // A sum for each eight samples.

 public:
  // Up to four errors side by side, and each in two halves. They are yet to be multiplied by
  // kScale.
  using Split = Part;
  static constexpr int kScale = kMacroblockSize / kRows;

  class Four {
   public:
    Four() = default;
    HWY_INLINE explicit Four(Split errors) {
      static_assert(kRows * kMacroblockSize * 255 <= INT16_MAX);
      const auto sums = Dot(errors, Eight(1));
      sums_ = hn::GetLane(Cast<std::uint64_t>(Pack(sums, sums)));
    }

    int operator[](int i) const { return kScale * static_cast<int>(sums_ >> 16 * i & 0xFFFF); }

   private:
    std::uint64_t sums_ = 0;
  };

  HWY_INLINE Matcher() {}  // NOLINT(modernize-use-equals-default): see Vectors.

  // `origin` is the macroblock's own place in the reference.
  HWY_INLINE Matcher(const std::uint8_t* source, std::ptrdiff_t source_stride,
                     const std::uint8_t* origin, std::ptrdiff_t stride) {
    Take(source, source_stride, origin, stride);
  }

  HWY_INLINE void Take(const std::uint8_t* source, std::ptrdiff_t source_stride,
                       const std::uint8_t* origin, std::ptrdiff_t stride) {
    origin_ = origin;
    stride_ = stride;
    const Block block(source, source_stride);
    Repeat<kVectors, true>([&](int i) DCTSIM_LAMBDA { rows_[i] = block[i]; });
  }

  // The functions below take whole-sample vectors in this form.
  std::ptrdiff_t OffsetOf(Point vector) const { return vector.y * stride_ + vector.x; }

  // Half a sample from there: across, down, and both. `toward` is -1, 0 or 1 on each axis. The last
  // uses a mean of means, which is now and then one too high.
  HWY_INLINE Split HalfSampleErrors(std::ptrdiff_t offset, MotionVector toward) const {
    const Block near = BlockAt(offset);
    const Block far = near.Moved(toward.y * stride_);
    const Block beside_near = near.Moved(toward.x);
    const Block beside_far = far.Moved(toward.x);
    Eights across = hn::Zero(kEights);
    Eights down = across;
    Eights both = across;
    Repeat<kVectors, true>([&](int i) DCTSIM_LAMBDA {
      const RowBytes half = hn::AverageRound(near[i], beside_near[i]);
      const RowBytes other_half = hn::AverageRound(far[i], beside_far[i]);
      across += SumsOfDifferences(half, rows_[i]);
      down += SumsOfDifferences(hn::AverageRound(near[i], far[i]), rows_[i]);
      both += SumsOfDifferences(hn::AverageRound(half, other_half), rows_[i]);
    });
    return Totals(across, down, both);
  }

  HWY_INLINE int Error(std::ptrdiff_t offset) const { return TotalOf(SumsAt(BlockAt(offset))); }

  HWY_INLINE Split Errors(std::ptrdiff_t a, std::ptrdiff_t b, std::ptrdiff_t c) const {
    return Totals(SumsAt(BlockAt(a)), SumsAt(BlockAt(b)), SumsAt(BlockAt(c)));
  }

  // One sample left, right, up and down from it. That may reach one sample into the margin beyond
  // the picture's macroblocks.
  HWY_INLINE Split NeighbourErrors(std::ptrdiff_t offset) const {
    const Block middle = BlockAt(offset);
    const Block above = middle.Moved(-stride_);
    return Totals(SumsAt(middle, {-1, 0}), SumsAt(middle, {1, 0}), SumsAt(above),
                  SumsAt(above, {0, 2}));
  }

  HWY_INLINE int Sum() const { return ErrorOfFlat(0); }

  // The error of the best flat prediction, which stands for the cost of coding the block intra.
  HWY_INLINE int Deviation(int sum) const {
    const int mean = (sum + 128) / (kMacroblockSize * kMacroblockSize);
    return ErrorOfFlat(static_cast<std::uint8_t>(mean));
  }

 private:
  // The rows that count. Of half, even rows above and odd ones below, so that both fields do.
  class Block {
   public:
    HWY_INLINE Block(const std::uint8_t* corner, std::ptrdiff_t stride)
        : halves_{Opaque(corner), Opaque(corner + (8 + kStep - 1) * stride)},
          pitch_(kStep * stride) {}

    HWY_INLINE Block Moved(std::ptrdiff_t offset) const {
      Block moved = *this;
      moved.halves_ = {Opaque(halves_[0] + offset), Opaque(halves_[1] + offset)};
      return moved;
    }

    // A vector's rows, or those an even count of rows from them.
    HWY_INLINE RowBytes At(int i, Point shift) const {
      const std::ptrdiff_t offset = (i % (kRows / 2) + shift.y / kStep) * pitch_ + shift.x;
      return PartsFrom(
          kRowBytes, [&](int half) DCTSIM_LAMBDA { return halves_[half] + offset; },
          i / (kRows / 2));
    }
    HWY_INLINE RowBytes operator[](int i) const { return At(i, {}); }

   private:
    static constexpr int kStep = kMacroblockSize / kRows;

    std::array<const std::uint8_t*, 2> halves_;
    std::ptrdiff_t pitch_;
  };

  HWY_INLINE Block BlockAt(std::ptrdiff_t offset) const { return {origin_ + offset, stride_}; }

  static HWY_INLINE Split Totals(Eights a, Eights b, Eights c, Eights d) {
    const auto join = [](auto low, auto high) DCTSIM_LAMBDA {
      return Pack(Cast<std::int32_t>(low), Cast<std::int32_t>(high));
    };
    return SumOfParts(join(join(a, b), join(c, d)));
  }
  static HWY_INLINE Split Totals(Eights a, Eights b, Eights c) { return Totals(a, b, c, c); }

  static HWY_INLINE int TotalOf(Eights sums) {
    return kScale * Total(Cast<std::uint64_t>(SumOfParts(Cast<std::int16_t>(sums))));
  }

  HWY_INLINE Eights SumsAt(const Block& block, Point shift = {}) const {
    Eights sums = hn::Zero(kEights);
    Repeat<kVectors, true>(
        [&](int i) DCTSIM_LAMBDA { sums += SumsOfDifferences(block.At(i, shift), rows_[i]); });
    return sums;
  }

  HWY_INLINE int ErrorOfFlat(std::uint8_t value) const {
    Eights sum = hn::Zero(kEights);
    DCTSIM_UNROLL(16)
    for (const RowBytes& row : rows_.data) sum += SumsOfDifferences(row, hn::Set(kRowBytes, value));
    return TotalOf(sum);
  }

  Vectors<RowBytes, kVectors> rows_;
  const std::uint8_t* origin_ = nullptr;
  std::ptrdiff_t stride_ = 0;
};

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_MOTION_MATCH_INL_H_
