// Weighted prediction (8.4.2.3).

#if defined(DCTSIM_SRC_CODEC_H264_STANDARD_WEIGHTING_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_H264_STANDARD_WEIGHTING_INL_H_
#undef DCTSIM_SRC_CODEC_H264_STANDARD_WEIGHTING_INL_H_
#else
#define DCTSIM_SRC_CODEC_H264_STANDARD_WEIGHTING_INL_H_
#endif

#include "codec/h264/standard/rows-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::h264::HWY_NAMESPACE {

// On kRows packed rows.
template <int kRows>
HWY_NOINLINE void Weigh(Weight weight, const std::uint8_t* from, std::uint8_t* to) {
  AcrossRow([&](int x) DCTSIM_LAMBDA {
    const auto row = [&](int y) DCTSIM_LAMBDA {
      return Rounded<6>(Widen(kRow, from + y * kStride + x) * Splat(weight.scale)) +
             Splat(weight.offset);
    };
    for (int y = 0; y < kRows; y += 2) {
      StoreTwoRows(row(y), row(y + 1), to + y * kStride + x, kStride);
    }
  });
}

}  // namespace dctsim::h264::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_H264_STANDARD_WEIGHTING_INL_H_
