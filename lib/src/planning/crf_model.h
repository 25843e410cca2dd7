// From a constant rate factor to each picture's QP.

#ifndef DCTSIM_SRC_PLANNING_CRF_MODEL_H_
#define DCTSIM_SRC_PLANNING_CRF_MODEL_H_

#include <algorithm>

#include "dctsim/report.h"
#include "planning/survey.h"
#include "quantize/qp.h"

namespace dctsim {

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
class CrfModel {
 public:
  // Takes in the next picture.
  void Observe(FrameType type, const Survey& survey);

  // Its QP before adaptation, in kQpUnit. `steered` if a rate control chose the CRF.
  int Qp(int crf, int gop_size, bool steered) const;

 private:
  // In kQpUnit: the pictures that this one's detail will be seen in, itself included.
  int Worth(int gop_size, bool steered) const;

  int age_ = 0;  // Pictures since the I-picture.
  // Survey::deviation and Survey::saving over the last few of them.
  int deviation_ = 0;
  int saving_ = 0;
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_PLANNING_CRF_MODEL_H_
