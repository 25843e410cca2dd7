// The kernels. One serves I- and P-pictures alike.

#ifndef DCTSIM_SRC_CODEC_MPEG4_ENCODER_KERNELS_H_
#define DCTSIM_SRC_CODEC_MPEG4_ENCODER_KERNELS_H_

#include "kernel/kernel.h"
#include "simd/target.h"

namespace dctsim::mpeg4 {

// Only that of Transform::kLlm has a real decoder's inverse.
Kernel ChooseKernel(Target target, Transform transform);

}  // namespace dctsim::mpeg4

#endif  // DCTSIM_SRC_CODEC_MPEG4_ENCODER_KERNELS_H_
