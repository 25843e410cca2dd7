#include "codec/h264/codec.h"

#include "codec/h264/encoder/picture_coder.h"
#include "codec/h264/encoder/presets.h"
#include "codec/video_codec.h"

namespace dctsim::h264 {
namespace {

class H264Codec final : public VideoCodec {
 public:
  H264Codec(Target target, Witness* witness) : VideoCodec(target), witness_(witness) {}

 private:
  void Reset(Size macroblocks) override {
    records_.assign(std::size_t{2} * macroblocks.width * macroblocks.height, {});
    rests_.assign(records_.size(), {});
  }

  MotionVector VectorBefore(const Picture& picture, Point macroblock) override {
    return RecordsOf(picture)[macroblock.y * picture.macroblocks.width + macroblock.x].vector;
  }

  Habits HabitsOf(const Settings& settings) const override { return MannerOf(settings).habits; }

  Totals CodePicture(const VideoTask& task) override {
    Record* const records = RecordsOf(task.picture);
    return PictureCoder{task, PlanFor(task), records, &rests_[records - records_.data()], witness_}
        .Code();
  }

  Record* RecordsOf(const Picture& picture) {
    return &records_[ParityOf(picture.structure) * records_.size() / 2];
  }

  Witness* witness_;
  std::vector<Record> records_;
  std::vector<Rest> rests_;
};

}  // namespace

constinit const CodecEntry kCodec = {
    .make = [](Target target) -> std::unique_ptr<Codec> {
      return std::make_unique<H264Codec>(target, nullptr);
    },
    .ladder = kCrfLadder,
    .input = {.range = Range::kLimited, .only_420 = true},
};

std::unique_ptr<Codec> MakeWitnessedCodec(Target target, Witness& witness) {
  return std::make_unique<H264Codec>(target, &witness);
}

}  // namespace dctsim::h264
