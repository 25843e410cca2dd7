// Chooses each picture's QP and tools.

#ifndef DCTSIM_SRC_CODEC_H264_ENCODER_PLANNER_H_
#define DCTSIM_SRC_CODEC_H264_ENCODER_PLANNER_H_

#include "codec/codec.h"
#include "codec/h264/encoder/picture_coder.h"
#include "planning/crf_model.h"

namespace dctsim::h264 {

// Serves the pictures of one parity.
class Planner {
 public:
  // As in CrfModel::Request. Both are zero if unknown.
  struct Timing {
    double interval;
    double seconds;
  };

  // Whether a P-picture should be an I-picture instead.
  bool WantsIntra(const Settings& settings, const Survey& survey) const;

  PicturePlan Plan(const Settings& settings, const PictureJob& job, const Timing& timing,
                   FrameType type, const Survey& survey);

  // These two are about the picture that was planned last.
  void Update(std::uint64_t bits);
  int Quality(const Settings& settings) const;

 private:
  CrfModel crf_model_;
  bool by_rate_ = false;
};

}  // namespace dctsim::h264

#endif  // DCTSIM_SRC_CODEC_H264_ENCODER_PLANNER_H_
