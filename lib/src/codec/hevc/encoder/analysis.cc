#include "codec/hevc/encoder/analysis.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/hevc/encoder/analysis.cc"
#include <hwy/foreach_target.h>

#include "codec/hevc/encoder/forward-inl.h"
#include "codec/hevc/standard/offsets-inl.h"
#include "motion/whole_search-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::hevc::HWY_NAMESPACE {
namespace {

template <class Tag>
HWY_INLINE auto SquaresDown(Tag tag, const std::uint8_t* a, const std::uint8_t* b, int rows) {
  auto sums = hn::Zero(hn::Repartition<std::int32_t, Tag>());
  DCTSIM_UNROLL(4)
  for (int y = 0; y < rows; ++y) {
    const auto differences = Widen(tag, a + y * kStride) - Widen(tag, b + y * kStride);
    sums += Dot(differences, differences);
  }
  return sums;
}

template <int N>
HWY_INLINE int SquaredErrorOf(const std::uint8_t* a, const std::uint8_t* b) {
  constexpr int kWidth = hn::MaxLanes(kRowOf<N>);
  auto sums = SquaresDown(kRowOf<N>, a, b, N);
  for (int x = kWidth; x < N; x += kWidth) sums += SquaresDown(kRowOf<N>, a + x, b + x, N);
  return Total(sums);
}

int SquaredError(const std::uint8_t* a, const std::uint8_t* b, int side) {
  if (side == 4) return SquaredErrorOf<4>(a, b);
  if (side == 8) return SquaredErrorOf<8>(a, b);
  return side == 16 ? SquaredErrorOf<16>(a, b) : SquaredErrorOf<32>(a, b);
}

// That of each vector, in a lane.
template <class V>
HWY_INLINE V TotalsOf(Vectors<V, 4> four) {
  TransposeQuads(four);
  return four[0] + four[1] + four[2] + four[3];
}

std::array<int, 4> CellErrors(const std::uint8_t* a, const std::uint8_t* b) {
  Vectors<As<std::int32_t, Part>, 4> cells;
  Repeat<4 * kCellSize / kWidth, true>([&](int i) DCTSIM_LAMBDA {
    constexpr int kAtOnce = kWidth / kCellSize;
    const int first = i * kAtOnce;
    const std::ptrdiff_t offset = kCellSize * (first / 2 * kStride + first % 2);
    const auto squares = SquaresDown(kRow, a + offset, b + offset, kCellSize);
    Repeat<kAtOnce, true>([&](int part)
                              DCTSIM_LAMBDA { cells[first + part] = PartOf(squares, part); });
  });
  std::array<int, 4> errors;
  hn::StoreU(TotalsOf(cells), hn::Full128<int>(), errors.data());
  return errors;
}

template <int N>
HWY_INLINE std::array<int, 4> EnergiesOf(const std::uint8_t* samples) {
  const hn::Full128<int> four;
  Vectors<hn::Vec<decltype(four)>, 4> sums;
  Vectors<hn::Vec<decltype(four)>, 4> squares;
  Repeat<4, true>([&](int i) DCTSIM_LAMBDA { sums[i] = squares[i] = hn::Zero(four); });
  constexpr int kAcross = 2 * N / kWidth;
  Repeat<2 * kAcross, true>([&](int i) DCTSIM_LAMBDA {
    const Point corner = {i % kAcross * kWidth, i / kAcross * N};
    Row own_sums = hn::Zero(kRow);
    auto own_squares = Dot(own_sums, own_sums);
    DCTSIM_UNROLL(8)
    for (int y = corner.y; y < corner.y + N; ++y) {
      const Row row = Widen(kRow, samples + y * kStride + corner.x);
      own_sums += row;
      own_squares += Dot(row, row);
    }
    Repeat<kWidth / 8, true>([&](int part) DCTSIM_LAMBDA {
      const int quarter = 2 * corner.y / N + (corner.x + 8 * part) / N;
      sums[quarter] += Dot(PartOf(own_sums, part), Eight(1));
      squares[quarter] += PartOf(own_squares, part);
    });
  });
  const auto sum = Cast<unsigned>(TotalsOf(sums));
  std::array<int, 4> energies;
  hn::StoreU(TotalsOf(squares) - Cast<int>(hn::ShiftRight<2 * Log2Of(N)>(sum * sum)), four,
             energies.data());
  return energies;
}

std::array<int, 4> Energies(const std::uint8_t* samples, int side) {
  return side == 8 ? EnergiesOf<8>(samples) : EnergiesOf<16>(samples);
}

ShapeErrors ShapeErrorsOf(const PlaneView& plane, const Window& source) {
  constexpr int kClasses = kDirections.size() * kShapes;
  const hn::Repartition<std::uint64_t, decltype(kCentred)> wide;
  using Wide = hn::Vec<decltype(wide)>;
  const auto sums_of = [](Centred bytes)
                           DCTSIM_LAMBDA { return hn::SumsOf8(Cast<std::uint8_t>(bytes)); };
  // The sum of a class's errors plus 128 each, with its count in the upper half. The last has all.
  Vectors<Wide, kClasses + 1> totals;
  for (int i = 0; i <= kClasses; ++i) totals[i] = hn::Zero(wide);
  const auto [left, top, width, height] = source.area;
  const int lines = DivideUp(std::min(height, plane.height - 1 - top) - 1, kSurveyedLines);
  const std::ptrdiff_t stride = plane.stride;

  for (int x = 0; x < width; x += hn::MaxLanes(kCentred)) {
    const Centred inside = hn::VecFromMask(
        kCentred,
        hn::AndNot(hn::FirstN(kCentred, left + x == 0 ? 1 : 0),
                   hn::FirstN(kCentred, std::min(plane.width - 1 - left - x, kTreeSize))));
    const std::uint8_t* const first = At(plane, left + x, top + 1);
    Vectors<Centred, DivideUp(kTreeSize, kSurveyedLines)> errors;
    Wide all =
        hn::ShiftLeft<32>(sums_of(inside & hn::Set(kCentred, static_cast<std::int8_t>(lines))));
    for (int i = 0; i < lines; ++i) {
      const int y = i * kSurveyedLines;
      errors[i] = FlipTopBit(hn::SaturatedSub(
          LoadCentred(source.data + (y + 1) * source.stride + x), LoadCentred(first + y * stride)));
      all += sums_of(errors[i] & inside);
    }
    totals[kClasses] += all;

    for (int direction = 0; direction < std::ssize(kDirections); ++direction) {
      const std::ptrdiff_t step = kDirections[direction].y * stride + kDirections[direction].x;
      Vectors<Wide, kShapes> sums;
      Vectors<Centred, kShapes> counts;
      Repeat<kShapes, true>([&](int shape) DCTSIM_LAMBDA {
        sums[shape] = totals[direction * kShapes + shape];
        counts[shape] = hn::Zero(kCentred);
      });
      const std::uint8_t* line = first;
      for (int i = 0; i < lines; ++i, line += kSurveyedLines * stride) {
        const Centred prominence = Prominence(LoadCentred(line), line - step, line + step) & inside;
        Repeat<kShapes, true>([&](int shape) DCTSIM_LAMBDA {
          const Centred wanted = hn::Set(kCentred, static_cast<std::int8_t>(kProminences[shape]));
          const Centred has = hn::VecFromMask(kCentred, prominence == wanted);
          sums[shape] += sums_of(has & errors[i]);
          counts[shape] -= has;
        });
      }
      Repeat<kShapes, true>([&](int shape) DCTSIM_LAMBDA {
        totals[direction * kShapes + shape] =
            sums[shape] + hn::ShiftLeft<32>(sums_of(counts[shape]));
      });
    }
  }

  const auto class_of = [&](int i) DCTSIM_LAMBDA {
    const std::uint64_t total = hn::GetLane(hn::SumOfLanes(wide, totals[i]));
    const auto count = static_cast<int>(total >> 32);
    return ShapeErrors::Class{static_cast<int>(total & 0xFFFFFFFF) - 128 * count, count};
  };
  ShapeErrors found = {.all = class_of(kClasses)};
  for (int i = 0; i < kClasses; ++i) found.by_shape[i / kShapes][i % kShapes] = class_of(i);
  return found;
}

// Each gradient is that of 2x2 samples within the block, at half its usual scale.
Grain GrainOf(const std::uint8_t* samples) {
  const Part inside = hn::VecFromMask(kPart, hn::FirstN(kPart, 7));
  auto across = Dot(hn::Zero(kPart), inside);
  auto down = across;
  auto mixed = across;
  for (int y = 0; y < 7; ++y, samples += kStride) {
    const Part falling = (Widen(kPart, samples + kStride + 1) - Widen(kPart, samples)) & inside;
    const Part rising = (Widen(kPart, samples + 1) - Widen(kPart, samples + kStride)) & inside;
    across += Dot(falling + rising, falling + rising);
    down += Dot(falling - rising, falling - rising);
    mixed += Dot(falling + rising, falling - rising);
  }
  return {Total(across), Total(down), Total(mixed)};
}

Quantized Quantize(const std::uint8_t* source, const std::uint8_t* prediction, Block block, int qp,
                   int rounding, std::int16_t* levels) {
  return WithTransformOf(block, [&]<int N, bool kSine>() DCTSIM_LAMBDA {
    return QuantizeBlock<N, kSine>(source, prediction, qp, rounding, levels);
  });
}

MotionVector SearchMacroblock(const Search& request) {
  WholeSearch search(request.source, request.reference, request.macroblock, request.predicted,
                     request.bit_weight, kStride);
  const auto& guesses = request.guesses;
  search.Guess(guesses[0], guesses[1], guesses[2], guesses[3], guesses[4], guesses[5]);
  search.Walk();
  return search.Estimate();
}

const Analysis* TargetAnalysis() {
  static constexpr Analysis kAnalysis = {SquaredError, CellErrors, Energies,        ShapeErrorsOf,
                                         GrainOf,      Quantize,   SearchMacroblock};
  return &kAnalysis;
}

}  // namespace
}  // namespace dctsim::hevc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dctsim::hevc {

HWY_EXPORT(TargetAnalysis);

const Analysis& ChooseAnalysis(Target target) {
  return *target.Select(HWY_DISPATCH_TABLE(TargetAnalysis))();
}

}  // namespace dctsim::hevc
#endif
