// The bits that a picture takes besides those of its levels.

#ifndef DCTSIM_SRC_MEASURE_SYNTAX_BITS_H_
#define DCTSIM_SRC_MEASURE_SYNTAX_BITS_H_

#include <cstdint>

#include "picture.h"
#include "predict/motion_field.h"

namespace dctsim {

// The blocks with which an encoder fills out the last MCUs of a JPEG scan.
std::uint64_t JpegFillerBits(const Picture& picture);

// An estimate of MPEG-2's headers, from the sequence's down to the macroblocks'. `motion` is null
// for an I-picture.
std::uint64_t Mpeg2HeaderBits(const Picture& picture, const MotionField* motion);

}  // namespace dctsim

#endif  // DCTSIM_SRC_MEASURE_SYNTAX_BITS_H_
