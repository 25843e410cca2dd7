// An estimate of what a stream costs.

#ifndef DCTSIM_SRC_CODEC_MPEG2_BITS_H_
#define DCTSIM_SRC_CODEC_MPEG2_BITS_H_

#include <cstdint>

#include "frame/picture.h"
#include "measure/plane_meter.h"
#include "motion/motion_field.h"

namespace dctsim::mpeg2 {

extern const CodeLengths kLumaCodes;
extern const CodeLengths kChromaCodes;

inline Size BlocksInMacroblock(const PicturePlane& plane) {
  return {2 / plane.subsampling.x, 2 / plane.subsampling.y};
}

// Adds a plane's share to MacroblockMotion::coded_blocks.
class MacroblockCounter final : public CodedBlockCounter {
 public:
  MacroblockCounter(const PicturePlane& plane, MotionField& motion)
      : plane_(plane), motion_(motion) {}

  void Count(LaneSet coded, const TileShape& shape, const Rect& area) override;

 private:
  const PicturePlane& plane_;
  MotionField& motion_;
};

// The headers, from the sequence's down to the macroblocks'. `motion` is null for an I-picture.
std::uint64_t HeaderBits(const Picture& picture, const MotionField* motion);

}  // namespace dctsim::mpeg2

#endif  // DCTSIM_SRC_CODEC_MPEG2_BITS_H_
