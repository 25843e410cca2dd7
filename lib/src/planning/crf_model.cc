// At its default preset, x264 looks ahead, and gives a macroblock a finer step the more later
// pictures will be predicted from it. With no latency, this takes the near future to be like the
// recent past, and judges a whole picture at a time. The constants were fitted to x264 on five
// kinds of content; docs/accuracy.md has the result on those and on four more.

#include "planning/crf_model.h"

namespace dctsim {
namespace {

constexpr int InUnits(double qp) { return static_cast<int>(qp * kQpUnit); }

// What is added to the CRF for a picture that nothing is predicted from. x264 adds 5.4, and makes
// up the difference by optimizing its levels.
constexpr int kAloneOffset = InUnits(4.7);
// What comes off for each doubling of the picture's worth. x264 takes 2, and has B-pictures
// besides.
constexpr int kOffsetPerDoubling = InUnits(2.3);

// An I-picture has no past to go by. This is between the worth of a hand-held one and of a still
// one in a short clip.
constexpr int kIntraWorth = 8;
// A scene is expected to last as long again as it has, and this much more, as far as x264 looks.
constexpr int kLeastFuture = 4;
constexpr int kLookahead = 40;
// Real intra prediction leaves about 2/5 of what a macroblock's mean does.
constexpr int kIntraFifths = 2;

}  // namespace

void CrfModel::Observe(FrameType type, const Survey& survey) {
  const bool intra = type == FrameType::kIntra;
  age_ = intra ? 0 : age_ + 1;
  deviation_ = intra ? 0 : deviation_ * 3 / 4 + survey.deviation + 1;
  saving_ = intra ? 0 : saving_ * 3 / 4 + survey.saving;
}

int CrfModel::Qp(int crf, int gop_size, bool steered) const {
  const int doublings = Log2(Worth(gop_size, steered)) - Log2(kQpUnit);
  return crf * kQpUnit + kAloneOffset - doublings * kOffsetPerDoubling / kQpUnit;
}

int CrfModel::Worth(int gop_size, bool steered) const {
  if (age_ == 0) return std::min(kIntraWorth, gop_size) * kQpUnit;
  // Each picture inherits this share of the one before.
  const std::int64_t inherited =
      std::max(deviation_ - (deviation_ - saving_) * 5 / kIntraFifths, 0);
  // The rate control would take a GOP's cheap last pictures for easy content, and swing. So it gets
  // the same future for all.
  const int future = steered ? std::min(kIntraWorth, gop_size) - 1
                             : std::min({age_ + kLeastFuture, kLookahead, gop_size - age_ - 1});
  std::int64_t worth = kQpUnit;
  for (int i = 0; i < future; ++i) worth = kQpUnit + worth * inherited / deviation_;
  return static_cast<int>(worth);
}

}  // namespace dctsim
