// Chooses each picture's QP.

#ifndef DCTSIM_SRC_CODEC_H264_PLANNER_H_
#define DCTSIM_SRC_CODEC_H264_PLANNER_H_

#include <algorithm>

#include "codec/codec.h"
#include "codec/h264/picture_coder.h"
#include "codec/h264/survey.h"

namespace dctsim::h264 {

// A straight line from 51 at quality 0 to 11 at quality 100, rounded.
constexpr int CrfOf(int quality) { return kMaxQp - (4 * quality + 5) / 10; }

// The quality nearest to a CRF.
constexpr int QualityOf(int crf) { return std::min(5 * (kMaxQp - crf) / 2, 100); }

// The QP or the CRF, whichever the settings go by.
constexpr int LevelOf(const Settings& settings) {
  if (settings.qp >= 0) return settings.qp;
  return settings.crf >= 0 ? settings.crf : CrfOf(settings.quality);
}

// Serves the pictures of one parity.
class Planner {
 public:
  PicturePlan Plan(const Settings& settings, const PictureJob& job, const Survey& survey);

 private:
  // In kQpUnit: the pictures that this one's detail will be seen in, itself included.
  int Worth(int gop_size, bool steered) const;

  int age_ = 0;  // Pictures since the I-picture.
  // Survey::deviation and Survey::saving over the last few of them.
  int deviation_ = 0;
  int saving_ = 0;
};

}  // namespace dctsim::h264

#endif  // DCTSIM_SRC_CODEC_H264_PLANNER_H_
