#include "planning/qscale_rate.h"

#include <algorithm>
#include <cmath>

namespace dctsim {
namespace {

// All are FFmpeg's defaults.
constexpr double kBitTolerance = 4e6;
constexpr double kIntraShare = 0.8;  // Of a P-picture's qscale.
constexpr double kStride = 3;
constexpr double kLeast = 2;
constexpr double kMost = 31;
constexpr double kLambdaUnit = 118;  // It counts in this fraction of a qscale.

}  // namespace

int QscaleRate::Choose(const Picture& picture) {
  const bool intra = picture.type == FrameType::kIntra;
  const auto type = static_cast<int>(picture.type);
  // Each picture is to get bits as the root of its difficulty.
  const double difficulty =
      kLambdaUnit * complexity_[type].value() * std::sqrt(picture.variance) * (intra ? 1 : 0.9) + 1;
  const double pressure = std::max(1 - (spent_ - allowed_) / kBitTolerance, 0.001);
  const double bits =
      std::sqrt(difficulty) * (pictures_ == 0 ? 1 : allowed_ / demand_ * pressure) + 1;
  demand_ += std::sqrt(difficulty);
  double qscale = difficulty / kLambdaUnit / bits * (intra ? kIntraShare : 1);

  if (intra && pictures_ > 0 && picture_.type == FrameType::kPredicted) {
    qscale = kIntraShare * last_qscale_[static_cast<int>(FrameType::kPredicted)];
  } else if (pictures_ > 0) {
    qscale = std::clamp(qscale, last_qscale_[type] - kStride, last_qscale_[type] + kStride);
  }
  last_qscale_[type] = qscale;
  if (!intra || picture.all_intra) {
    blurred_.Add(qscale, 0.5);
    qscale = blurred_.value();
  }
  qscale_ =
      std::clamp(qscale, kLeast * (intra ? kIntraShare : 1), kMost * (intra ? kIntraShare : 1));
  picture_ = picture;
  allowed_ += picture.allowance;
  return static_cast<int>(std::max(qscale_ + 0.5, kLeast));
}

void QscaleRate::Update(double bits) {
  spent_ += bits;
  // It learns nothing from the first two pictures, or from an empty one.
  if (++pictures_ > 2 && picture_.variance >= 100) {
    complexity_[static_cast<int>(picture_.type)].Add(
        bits * qscale_ / (std::sqrt(picture_.variance) + 1), 0.4);
  }
}

}  // namespace dctsim
