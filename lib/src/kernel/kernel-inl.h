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

#include <type_traits>

#include "dctsim/report.h"
#include "kernel/kernel.h"
#include "kernel/rows-inl.h"
#include "quantize/quantizer-inl.h"
#include "transform/algorithms-inl.h"
#include "transform/graph-inl.h"
#include "transform/matrix-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

// A tile's samples less their prediction, row by row. The prediction of an I-frame is a flat 128,
// which BlockRows takes off and puts back by itself.
template <int N, FrameType kType>
class Residual {
 public:
  HWY_INLINE explicit Residual(const Tile& tile)
      : samples_(tile.samples), stride_(tile.stride), prediction_(tile.prediction) {}

  HWY_INLINE Line<N> Load(int y) const {
    Line<N> row = BlockRows<N>::Load(samples_ + y * stride_, stride_);
    if constexpr (kType == FrameType::kPredicted) {
      const Line<N> prediction = Prediction(y);
      for (int i = 0; i < N / 2; ++i) row[i] -= prediction[i];
    }
    return row;
  }

  HWY_INLINE void Store(int y, Line<N>& row) const {
    if constexpr (kType == FrameType::kPredicted) {
      const Line<N> prediction = Prediction(y);
      for (int i = 0; i < N / 2; ++i) row[i] += hn::ShiftRight<ScaleBits(N)>(prediction[i]);
    }
    BlockRows<N>::Store(row, samples_ + y * stride_, stride_);
  }

 private:
  HWY_INLINE Line<N> Prediction(int y) const {
    constexpr std::ptrdiff_t kStride = ShapeOf(N, kLanes).width();
    return BlockRows<N>::Load(prediction_ + y * kStride, kStride);
  }

  std::uint8_t* samples_;
  std::ptrdiff_t stride_;
  const std::uint8_t* prediction_;
};

template <class Encoder, class Quantizer, class Decoder, FrameType kType>
void CodeTile(const Kernel& /*kernel*/, const Quantization& quantization, const Tile& tile) {
  const Residual<Encoder::kSize, kType> residual(tile);
  Quantizer quantizer(quantization, tile.codings);
  Slots<Encoder::kSize> slots;
  // The path is compiled twice, because a branch in it for each slot would cost a tenth.
  if (Pair* const levels = tile.levels; levels == nullptr) {
    Encoder::Forward(residual, slots, [&](int slot, Pairs coefficients) DCTSIM_LAMBDA {
      return quantizer(slot, coefficients).values;
    });
  } else {
    Encoder::Forward(residual, slots, [&](int slot, Pairs coefficients) DCTSIM_LAMBDA {
      const QuantizedSlot quantized = quantizer(slot, coefficients);
      StoreSlot(quantized.levels, levels, slot);
      return quantized.values;
    });
  }
  if constexpr (requires { quantizer.Finish(slots); }) quantizer.Finish(slots);
  Decoder::Inverse(slots, residual);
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
