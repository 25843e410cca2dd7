// The kernels of the intra modes.

#ifndef DCTSIM_SRC_CODEC_JPEG_KERNELS_H_
#define DCTSIM_SRC_CODEC_JPEG_KERNELS_H_

#include "kernel/kernel.h"
#include "simd/target.h"

namespace dctsim::jpeg {

Kernel ChooseKernel(Target target, const Settings& settings);

// Each size has a source file of its own, so that they compile side by side.
Kernel Kernel4x4(Target target, const Settings& settings);
Kernel Kernel8x8(Target target, const Settings& settings);
Kernel Kernel16x16(Target target, const Settings& settings);
Kernel Kernel32x32(Target target, const Settings& settings);

}  // namespace dctsim::jpeg

#endif  // DCTSIM_SRC_CODEC_JPEG_KERNELS_H_
