// Gives a transform the mode's quantizer.

#if defined(DCTSIM_SRC_CODEC_JPEG_KERNELS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_JPEG_KERNELS_INL_H_
#undef DCTSIM_SRC_CODEC_JPEG_KERNELS_INL_H_
#else
#define DCTSIM_SRC_CODEC_JPEG_KERNELS_INL_H_
#endif

#include "codec/jpeg/kernels.h"
#include "kernel/kernel-inl.h"
#include "quantize/nearest-inl.h"
#include "quantize/threshold-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::jpeg::HWY_NAMESPACE {

using namespace dctsim::HWY_NAMESPACE;

template <class Forward, class Inverse>
Kernel WithQuantizer(Algorithms<Forward, Inverse> algorithms, Mode mode) {
  if (mode == Mode::kThreshold) return Compose<ThresholdQuantizer<Forward::kSize>>(algorithms);
  return Compose<NearestQuantizer<Forward::kSize>>(algorithms);
}

}  // namespace dctsim::jpeg::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_JPEG_KERNELS_INL_H_
