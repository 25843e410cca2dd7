// Checks on what callers hand in. Validate(const Settings&) is public.

#ifndef DCTSIM_SRC_VALIDATE_H_
#define DCTSIM_SRC_VALIDATE_H_

#include "dctsim/frame.h"
#include "dctsim/settings.h"

namespace dctsim {

void Validate(BlockSize size);
void Validate(const FrameView& frame);

}  // namespace dctsim

#endif  // DCTSIM_SRC_VALIDATE_H_
