// What the codecs that go by a CRF have in common: GOPs, the stored frames, and each picture's QP.

#ifndef DCTSIM_SRC_CODEC_VIDEO_CODEC_H_
#define DCTSIM_SRC_CODEC_VIDEO_CODEC_H_

#include <optional>

#include "codec/video_task.h"
#include "motion/gop.h"
#include "planning/octaves.h"

namespace dctsim {

class VideoCodec : public Codec {
 public:
  explicit VideoCodec(Target target) : target_(target) {}

  void StartGop() final { gop_.Restart(); }
  FrameType BeginFrame(const FrameFormat& format, const Settings& settings) final;
  Tiling Adopt(const Settings& settings) final;
  void Code(const PictureJob& job) final;
  void Describe(Report& report) const final;

 private:
  // Makes room for two pictures of so many macroblocks, the second for the bottom field, or for a
  // frame as large as both. It forgets all vectors, and allocates only for another size.
  virtual void Reset(Size macroblocks) = 0;
  virtual MotionVector VectorBefore(const Picture& picture, Point macroblock) = 0;
  virtual Habits HabitsOf(const Settings& settings) const = 0;
  virtual Totals CodePicture(const VideoTask& task) = 0;

  CrfModel::Request RequestFor(const PictureJob& job) const;

  // All that depends on the size of the frames. It has room for any grid, and for either field.
  struct State {
    explicit State(const FrameFormat& frames);

    FrameFormat format;
    Size field;  // In macroblocks.
    FrameStore store;
    Wavefront wavefront;
    std::array<Unrest, 2> unrests;  // This and the next are by parity.
    std::array<ProbedLuma, 2> probed = {};
    std::optional<bool> in_fields;
  };

  Target target_;
  Settings settings_;
  Gop gop_;
  std::unique_ptr<State> state_;
  std::array<CrfModel, 2> models_;  // By parity.
  // Of the frame in hand.
  FrameType type_ = FrameType::kIntra;
  Occasion occasion_ = Occasion::kAfresh;
  int quality_ = 0;
  std::int64_t sum_of_qps_ = 0;
  int macroblocks_ = 0;
};

// A rung for each CRF.
inline constexpr Ladder kCrfLadder = {
    .top_rung = kMaxQp,
    // The step is 1 at QP 4, and doubles every six.
    .percent = [](int rung) { return 8 * FromOctaves((kMaxQp - rung - 4) / 6.0); },
    .apply =
        [](int rung, Settings& settings) {
          settings.qp = -1;
          settings.crf = kMaxQp - rung;
        },
    .stride = [](int /*rung*/) { return 3; },
    // Prediction leaves fewer bits that do not depend on the step: the power is -3/4.
    .intra_bits = [](double size) { return std::sqrt(3 / (size * std::sqrt(size))); }};

}  // namespace dctsim

#endif  // DCTSIM_SRC_CODEC_VIDEO_CODEC_H_
