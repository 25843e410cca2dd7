// One picture of a codec that predicts from reconstructed neighbours and filters in the loop, and
// how threads take it through that.

#ifndef DCTSIM_SRC_CODEC_VIDEO_TASK_H_
#define DCTSIM_SRC_CODEC_VIDEO_TASK_H_

#include "codec/codec.h"
#include "frame/wavefront.h"
#include "motion/frame_store.h"
#include "planning/crf_model.h"
#include "planning/unrest.h"

namespace dctsim {

// What a picture or a row came to.
struct Totals {
  std::array<Tally, kMaxPlanes> planes = {};  // Only when measuring.
  std::int64_t qp = 0;  // Summed over the macroblocks, as they were quantized.
  // Of the bits, those that the real encoder's entropy coder saves, beyond what RateHabits says.
  std::int64_t spared = 0;

  void operator+=(const Totals& other) {
    for (int p = 0; p < kMaxPlanes; ++p) planes[p] += other.planes[p];
    qp += other.qp;
    spared += other.spared;
  }
};

struct VideoTask {
  Target target;
  const Picture& picture;
  FrameType type;
  const Settings& settings;
  const Survey& survey;
  CrfModel::Choice choice;
  Unrest* unrest;  // Null where no picture is coded for the sake of others.
  bool constant;   // Whether the QP is the settings' own, for every block.
  StoredPicture reference;
  StoredPicture reconstruction;
  bool measuring;
  bool delivering;
  const Threads& threads;
  Wavefront& wavefront;

  // A row is `height` macroblocks high. `code` reconstructs a stripe of them, behind the wavefront.
  // `filter` takes the stripes strictly in turn, and may change the row above. The picture then
  // gets them back, if `delivering`.
  Totals CodeRows(int height, const std::function<void(Rows stripe, Totals& totals)>& code,
                  const std::function<void(Rows stripe)>& filter) const;
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_CODEC_VIDEO_TASK_H_
