// The kernels for I- and P-pictures.

#ifndef DCTSIM_SRC_CODEC_MPEG2_KERNELS_H_
#define DCTSIM_SRC_CODEC_MPEG2_KERNELS_H_

#include "dctsim/report.h"
#include "kernel/kernel.h"
#include "simd/target.h"

namespace dctsim::mpeg2 {

Kernel ChooseKernel(Target target, Transform transform, FrameType type);

// Each has a source file of its own, so that they compile side by side.
Kernel IntraKernel(Target target, Transform transform);
Kernel PredictedKernel(Target target, Transform transform);

}  // namespace dctsim::mpeg2

#endif  // DCTSIM_SRC_CODEC_MPEG2_KERNELS_H_
