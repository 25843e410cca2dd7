// What the two MPEG codecs have in common: GOPs, the motion search, and each picture's qscale.

#ifndef DCTSIM_SRC_CODEC_QSCALE_CODEC_H_
#define DCTSIM_SRC_CODEC_QSCALE_CODEC_H_

#include "codec/codec.h"
#include "kernel/kernel.h"
#include "motion/gop.h"
#include "motion/motion_field.h"
#include "planning/qscale_rate.h"
#include "quantize/qscale.h"

namespace dctsim {

class QscaleCodec : public Codec {
 public:
  struct Traits {
    StepTable (*make_steps)(const Settings& settings, Component component, BlockKind kind);
    MakeDivider make_divider;
    int reach;          // How far a prediction may lie outside the macroblocks.
    int all_rows_from;  // The finest qscale at which the search looks at all rows.
    double size;        // The real encoder's bits for a P-picture, against ours.
  };

  QscaleCodec(Target target, const Traits& traits) : target_(target), traits_(traits) {}

  void StartGop() final { gop_.Restart(); }
  FrameType BeginFrame(const FrameFormat& format, const Settings& settings) final;
  Tiling Adopt(const Settings& settings) final;
  void Code(const PictureJob& job) final;
  void Describe(Report& report) const final;

 protected:
  Target target() const { return target_; }
  // With the qscale of the picture in hand.
  const Settings& settings() const { return settings_; }
  const Quantization& QuantizationOf(int plane) const { return plane == 0 ? luma_ : chroma_; }

 private:
  // The decisions of the picture in hand, and of the last one with the same parity.
  struct MotionHistory {
    MotionField current;
    MotionField previous;
    bool same_settings = false;  // Whether they have stayed since `previous` was coded.
  };

  // Makes room for such frames, unless it has it.
  virtual void Prepare(const FrameFormat& format, const Settings& settings) = 0;
  // In the picture's own coordinates.
  virtual PlaneView ReferenceOf(const Picture& picture, int plane) = 0;
  // Also keeps it as the next reference. `motion` is null for an I-picture.
  virtual void CodePicture(const PictureJob& job, MotionField* motion) = 0;

  void FillSteps();
  MotionHistory& NextHistory(const Picture& picture, FrameType type);
  MotionField* DecideMotion(const PictureJob& job);

  Target target_;
  Traits traits_;
  Settings settings_;
  Quantization luma_;
  Quantization chroma_;
  Gop gop_;
  std::array<MotionHistory, 2> histories_;  // By parity.
  std::array<QscaleRate, 2> rates_;
  double share_ = 1;  // Of a frame's duration, for each picture.
};

// A rung for each qscale, and strides of about a fifth of it.
inline constexpr Ladder kQscaleLadder = {
    .top_rung = kMaxQscale - 1,
    .percent = [](int rung) { return 12.5 * (kMaxQscale - rung); },
    .apply =
        [](int rung, Settings& settings) {
          settings.qscale = 0;
          settings.quality = QualityOfQscale(kMaxQscale - rung);
        },
    .stride = [](int rung) { return 1 + (kMaxQscale - rung) / 5; }};

}  // namespace dctsim

#endif  // DCTSIM_SRC_CODEC_QSCALE_CODEC_H_
