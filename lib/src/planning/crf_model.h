// From a constant rate factor or a bitrate to each picture's QP, as the real encoder goes about it.

#ifndef DCTSIM_SRC_PLANNING_CRF_MODEL_H_
#define DCTSIM_SRC_PLANNING_CRF_MODEL_H_

#include <algorithm>

#include "dctsim/report.h"
#include "planning/cut_detector.h"
#include "planning/fading_mean.h"
#include "planning/inheritance.h"
#include "planning/one_pass_rate.h"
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

// The encoder's pictures from one P-picture to the next, where they are like this predicted one.
double SpanOf(const RateHabits& habits, const Survey& survey);

// Why a GOP starts. Under a CRF, one that starts afresh owes nothing to the pictures before.
enum class Occasion { kAfresh, kDue, kCut };

// Serves the pictures of one parity.
class CrfModel {
 public:
  struct Request {
    Habits habits;
    FrameType type;
    Occasion occasion;  // Of an I-picture.
    Size macroblocks;
    int gop_size;
    int crf;
    double interval;  // Seconds from one of these pictures to the next.
    double seconds;   // The picture's share of the stream's time: half as much for a field.
    double rate;      // Bits a second, in place of the CRF. Zero if there is none.
    bool steered;     // A rate control outside chose the CRF, and wants no surprises.
  };

  // Whether a P-picture starts a new scene.
  bool IsCut(const Survey& survey) const { return cuts_.IsCut(survey, inheritance_.age()); }

  struct Choice {
    double qp;                // Before adaptation. It may be past kMaxQp.
    double reach = 1;         // The share of its usual strength that adaptation has.
    double spread = 0;        // The QPs for each level of Unrest.
    bool catches_up = false;  // As in Inheritance::Gain.
    int age;                  // Pictures since the last I-picture or cut.
    bool starts_scene;
  };

  // Takes in the next picture.
  Choice Plan(const Request& request, const Survey& survey);

  // Call after each picture that had a rate, with our bits for it.
  void Update(std::uint64_t bits);

  // The CRF that the last picture's QP stands for.
  double crf() const { return crf_; }

 private:
  // Forgets what has no bearing on the picture that is asked for.
  void Adopt(const Request& request);
  // The real encoder's QP, before what it takes off for inheritance.
  double NominalQp(const Survey& survey, bool new_scene);
  double Demand(const Survey& survey);
  // The QPs that a predicted picture gains by RateHabits::favours_lasting. It may lower nominal_.
  double GainByLasting(double lasting, bool catches_up, double reach);
  int macroblocks() const { return request_.macroblocks.width * request_.macroblocks.height; }

  Request request_ = {};
  CutDetector cuts_;
  Inheritance inheritance_;
  OnePassRate rate_;
  int position_ = 0;  // In its GOP, of the last picture that was planned.
  FadingMean complexity_{0.5};
  FadingMean recent_qp_{0.95};  // Nominal, and as of a P-picture.
  double nominal_ = 0;
  double first_qp_ = 0;    // The nominal one of the last I-picture or cut...
  double first_left_ = 0;  // ...and the share of that picture which lives on.
  double fineness_ = 0;    // The share of RateHabits::fine_size that the last picture has.
  double detail_ = 0;      // The same of RateHabits::detail_size.
  double crf_ = 0;
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_PLANNING_CRF_MODEL_H_
