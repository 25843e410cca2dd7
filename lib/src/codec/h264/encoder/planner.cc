#include "codec/h264/encoder/planner.h"

namespace dctsim::h264 {
namespace {

// With a constant QP, x264 gives I-pictures a step 1.4 times as fine.
constexpr int kIntraQpOffset = 3;
// It gives the chroma a finer step at its default preset, and not at its fast ones.
constexpr int kChromaQpOffset = -2;

}  // namespace

PicturePlan Planner::Plan(const Settings& settings, const PictureJob& job, const Survey& survey) {
  const bool intra = job.type == FrameType::kIntra;
  crf_model_.Observe(job.type, survey);

  PicturePlan plan = {.header = {.type = job.type,
                                 .macroblocks = job.picture.macroblocks,
                                 .deblock = settings.deblock,
                                 .weight = survey.weight},
                      .common_vector = survey.common_vector};
  if (settings.qp >= 0) {
    plan.qp = (settings.qp - (intra ? kIntraQpOffset : 0)) * kQpUnit;
  } else {
    plan.qp = crf_model_.Qp(LevelOf(settings), settings.gop_size, job.steered);
    plan.adaptive = true;
    plan.skipping = Skipping::kCareful;
    plan.header.chroma_qp_offset = kChromaQpOffset;
  }
  plan.header.qp = std::clamp(plan.qp / kQpUnit, 0, kMaxQp);
  return plan;
}

}  // namespace dctsim::h264
