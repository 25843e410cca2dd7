// Takes the chroma of a 4:2:2 or 4:4:4 picture down to 4:2:0 for a codec, and back up. The filters
// are those that RGB gets.

#ifndef DCTSIM_SRC_COLOUR_CHROMA_STAGE_H_
#define DCTSIM_SRC_COLOUR_CHROMA_STAGE_H_

#include "colour/ycc_rows.h"
#include "frame/threads.h"
#include "simd/target.h"

namespace dctsim {

class ChromaStage {
 public:
  // `memory` serves as room for the smaller planes.
  ChromaStage(Target target, const Picture& original, RowMemory& memory, const Threads& threads);

  // The original's luma, with that chroma.
  const PlaneViews& planes() const { return planes_; }

  // Replaces one of the original's planes of chroma, and returns the squared error of that.
  std::uint64_t Restore(int plane) const;

 private:
  Target target_;
  const Picture& original_;
  const Threads& threads_;
  PlaneViews planes_;
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_COLOUR_CHROMA_STAGE_H_
