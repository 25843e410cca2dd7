// What the kernel asks of a quantizer Q:
//
//   Q::MakeDivider(step, index, kind)  When the settings change: one coefficient's constants.
//   Q q(quantization, codings)         For each tile.
//   q(slot, coefficients)              For each slot that may not be zero. It has kFractionBits.
//   q.AnyCoded()                       For P-frames: whether any block is intra or has a level.
//   q.Finish(slots)                    Optional: amends the last coefficient, after the last slot.

#if defined(DCTSIM_SRC_QUANTIZE_QUANTIZER_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_QUANTIZE_QUANTIZER_INL_H_
#undef DCTSIM_SRC_QUANTIZE_QUANTIZER_INL_H_
#else
#define DCTSIM_SRC_QUANTIZE_QUANTIZER_INL_H_
#endif

#include "quantize/quantization.h"
#include "simd/lanes-inl.h"
#include "transform/fixed_point.h"
#include "transform/slots.h"

namespace dctsim::HWY_NAMESPACE {

// What a quantizer makes of one slot.
struct QuantizedSlot {
  Pairs levels;
  Pairs values;  // Their reconstruction, with ScaleBits.
};

}  // namespace dctsim::HWY_NAMESPACE

#endif  // DCTSIM_SRC_QUANTIZE_QUANTIZER_INL_H_
