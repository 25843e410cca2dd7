// The one path that every mode takes, composed at compile time:
//
//   load, subtract prediction, forward transform, quantize, inverse transform, add prediction,
//   store

#if defined(DCTSIM_SRC_KERNEL_KERNEL_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_KERNEL_KERNEL_INL_H_
#undef DCTSIM_SRC_KERNEL_KERNEL_INL_H_
#else
#define DCTSIM_SRC_KERNEL_KERNEL_INL_H_
#endif

#include <algorithm>
#include <type_traits>

#include "dctsim/report.h"
#include "kernel/flat_rows-inl.h"
#include "kernel/kernel.h"
#include "kernel/rows-inl.h"
#include "quantize/quantizer-inl.h"
#include "transform/algorithms-inl.h"
#include "transform/graph-inl.h"
#include "transform/matrix-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

// A tile's samples less their prediction, row by row. The prediction of an I-frame is a flat level,
// which is left to the transform, where it costs nothing.
template <int N, FrameType kType>
class Residual {
 public:
  static constexpr int kLevel = kType == FrameType::kIntra ? 128 : 0;

  HWY_INLINE explicit Residual(const Tile& tile)
      : samples_(tile.samples),
        stride_(tile.stride),
        prediction_(tile.prediction),
        after_flat_(kType == FrameType::kPredicted && *tile.after_flat) {}

  // As SumFlatRows, where that is worth a try.
  HWY_INLINE bool SumRowsIfFlat(int limit, Line<8>& sums) const {
    return after_flat_ && SumFlatRows(samples_, stride_, prediction_, limit, sums);
  }

  HWY_INLINE Line<N> Load(int y) const { return Difference<BlockRows<N>::Load>(y); }
  HWY_INLINE Line<N> LoadFolded(int y) const { return Difference<BlockRows<N>::LoadFolded>(y); }

  HWY_INLINE void Store(int y, Line<N>& row) const {
    if constexpr (kType == FrameType::kPredicted) {
      const Line<N> prediction = BlockRows<N>::Load(prediction_ + y * kWidth, kWidth);
      for (int i = 0; i < N / 2; ++i) row[i] += prediction[i];
    }
    BlockRows<N>::Store(row, samples_ + y * stride_, stride_);
  }

  // The same for 8x8 blocks, where a row is quicker to make in the order of its samples. Each part
  // of row_of(spread) is a row of one block, and spread(sums) fills it with the high half of that
  // block's lane.
  template <class RowOf>
  HWY_INLINE void StoreByBlocks(int y, const RowOf& row_of) const {
    static constexpr auto kSpreads = [] {
      std::array<Shuffle, 4> all = {};
      for (int i = 0; i < 64; ++i) all[i / 16][i % 16] = i / 16 * 4 + 2 + i % 2;
      return all;
    }();
    const auto of_lane = [&](int lane) DCTSIM_LAMBDA {
      return row_of([&](Sums sums) DCTSIM_LAMBDA {
        return Cast<std::int16_t>(Shuffled(Cast<std::uint8_t>(sums), kSpreads[lane]));
      });
    };
    Repeat<2, true>([&](int half) DCTSIM_LAMBDA {
      const std::ptrdiff_t row = N * half + y;
      Pairs left = of_lane(2 * half);
      Pairs right = of_lane(2 * half + 1);
      if constexpr (kType == FrameType::kPredicted) {
        const Bytes prediction = hn::LoadU(kBytes, prediction_ + row * kWidth);
        left += Cast<std::int16_t>(ZipLow<std::uint8_t>(prediction, hn::Zero(kBytes)));
        right += Cast<std::int16_t>(ZipHigh<std::uint8_t>(prediction, hn::Zero(kBytes)));
      }
      hn::StoreU(Pack(left, right), kBytes, samples_ + row * stride_);
    });
  }

  HWY_INLINE void StorePrediction() const {
    constexpr TileShape kShape = ShapeOf(N, kLanes);
    static_assert(kShape.width() == kVectorBytes);
    for (std::ptrdiff_t y = 0; y < kShape.height(); ++y) {
      hn::StoreU(hn::LoadU(kBytes, prediction_ + y * kVectorBytes), kBytes, samples_ + y * stride_);
    }
  }

 private:
  static constexpr std::ptrdiff_t kWidth = ShapeOf(N, kLanes).width();

  template <auto kLoad>
  HWY_INLINE Line<N> Difference(int y) const {
    Line<N> row = kLoad(samples_ + y * stride_, stride_);
    if constexpr (kType == FrameType::kPredicted) {
      const Line<N> prediction = kLoad(prediction_ + y * kWidth, kWidth);
      for (int i = 0; i < N / 2; ++i) row[i] -= prediction[i];
    }
    return row;
  }

  std::uint8_t* samples_;
  std::ptrdiff_t stride_;
  const std::uint8_t* prediction_;
  bool after_flat_;
};

template <class Body>
HWY_INLINE void ForEachSlotLeftOut(Columns columns, const Body& body) {
  Repeat<8, true>([&](int u) DCTSIM_LAMBDA {
    if (u < static_cast<int>(columns)) return;
    Repeat<4, true>([&](int pair) DCTSIM_LAMBDA { body(4 * u + pair); });
  });
}

template <class Encoder, class Quantizer, class Decoder, FrameType kType>
void CodeTile(const Kernel& /*kernel*/, const Quantization& quantization, const Tile& tile) {
  const Residual<Encoder::kSize, kType> residual(tile);
  if constexpr (kType == FrameType::kPredicted) {
    if (tile.codings.skipped == (1U << kLanes) - 1 && tile.levels == nullptr) {
      return residual.StorePrediction();
    }
  }
  Quantizer quantizer(quantization, tile.codings);
  Slots<Encoder::kSize> slots;
  ColumnLimits limits = quantization.intra.zero_limits;
  if constexpr (kType == FrameType::kPredicted) {
    const ColumnLimits& non_intra = quantization.non_intra.zero_limits;
    limits = tile.codings.intra == 0 ? non_intra : LeastOf(limits, non_intra);
    if (tile.codings.intra != 0) limits.energies[0] = 0;  // An intra block is always coded.
  }
  Columns columns = Columns::kAll;
  // The path is compiled twice, because a branch in it for each slot would cost a tenth.
  if (Pair* const levels = tile.levels; levels == nullptr) {
    columns = Encoder::Forward(residual, slots, limits,
                               [&](int slot, Pairs coefficients)
                                   DCTSIM_LAMBDA { return quantizer(slot, coefficients).values; });
  } else {
    columns =
        Encoder::Forward(residual, slots, limits, [&](int slot, Pairs coefficients) DCTSIM_LAMBDA {
          const QuantizedSlot quantized = quantizer(slot, coefficients);
          StoreSlot(quantized.levels, levels, slot);
          return quantized.values;
        });
    ForEachSlotLeftOut(columns,
                       [&](int slot) DCTSIM_LAMBDA { StoreSlot(hn::Zero(kPairs), levels, slot); });
  }
  if constexpr (kType == FrameType::kPredicted) {
    *tile.after_flat = columns <= Columns::kOne;
    if (!quantizer.AnyCoded()) return residual.StorePrediction();
  }
  constexpr bool kAmends = requires { quantizer.Finish(slots); };
  if constexpr (kAmends && requires { Decoder::InverseWithLast(slots, columns, residual); }) {
    if (columns <= Columns::kFour) {
      slots[31] = hn::Zero(kPairs);
      quantizer.Finish(slots);
      return Decoder::InverseWithLast(slots, columns, residual);
    }
  } else if constexpr (!kAmends && requires { Decoder::InverseOfOne(slots, residual); }) {
    if (columns == Columns::kOne) return Decoder::InverseOfOne(slots, residual);
  }
  if constexpr (kAmends || kType == FrameType::kPredicted || !std::is_same_v<Encoder, Decoder>) {
    // These read every slot.
    ForEachSlotLeftOut(columns, [&](int slot) DCTSIM_LAMBDA { slots[slot] = hn::Zero(kPairs); });
    if constexpr (kAmends) quantizer.Finish(slots);
    columns = Columns::kAll;
  }
  Decoder::Inverse(slots, columns, residual);
}

template <class Algorithm>
concept HasBasis = requires {
  Algorithm::MakeBasis();
};

template <class Algorithm>
using OnTile =
    std::conditional_t<HasBasis<Algorithm>, MatrixTransform<Algorithm>, GraphTransform<Algorithm>>;

template <class Quantizer, FrameType kType = FrameType::kIntra, class Forward, class Inverse>
Kernel Compose(Algorithms<Forward, Inverse> /*unused*/) {
  return {ShapeOf(Forward::kSize, kLanes), Quantizer::MakeDivider,
          CodeTile<OnTile<Forward>, Quantizer, OnTile<Inverse>, kType>};
}

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_KERNEL_KERNEL_INL_H_
