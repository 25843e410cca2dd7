#include "codec/hevc/codec.h"

#include <algorithm>

#include "codec/hevc/encoder/picture_coder.h"
#include "codec/video_codec.h"

namespace dctsim::hevc {
namespace {

class HevcCodec final : public VideoCodec {
 public:
  HevcCodec(Target target, Witness* witness) : VideoCodec(target), witness_(witness) {}

 private:
  void Reset(Size macroblocks) override {
    const std::size_t count = static_cast<std::size_t>(macroblocks.width) * macroblocks.height;
    cells_.assign(8 * count, {});
    last_lines_.resize(std::size_t{2} * kMacroblockSize * count);
    deblocked_lines_.resize(Canvas::RoomForDeblockedLines(kMacroblockSize * macroblocks.width));
    rows_.resize(macroblocks.height);
    runs_.resize(DivideUp(kMacroblockSize * macroblocks.width, kRunWidth));
  }

  MotionVector VectorBefore(const Picture& picture, Point macroblock) override {
    return CellsOf(picture)[4 * macroblock.y * picture.macroblocks.width + 2 * macroblock.x]
        .vector();
  }

  Habits HabitsOf(const Settings& settings) const override { return MannerOf(settings).habits; }

  Totals CodePicture(const VideoTask& task) override {
    const Manner manner = MannerOf(task.settings);
    const PlaneView& luma = task.reconstruction[0];
    const bool predicted = task.type == FrameType::kPredicted;
    PictureHeader header = {.type = task.type,
                            .size = {luma.width, luma.height},
                            .qp = std::clamp(static_cast<int>(task.choice.qp), 0, kMaxQp),
                            .deblock = task.settings.deblock,
                            .offsets = predicted || manner.offsets,
                            .weight = task.survey.weight};
    if (witness_ != nullptr) witness_->BeginPicture(header);
    // Intra cells keep their vectors as guesses, but a GOP owes nothing to the one before.
    if (!predicted) {
      std::fill_n(CellsOf(task.picture), (luma.width / kCellSize) * (luma.height / kCellSize),
                  Cell{});
    }
    const Canvas canvas = {ChooseRoutines(task.target),
                           header,
                           task.reference,
                           task.reconstruction,
                           CellsOf(task.picture),
                           last_lines_.data(),
                           deblocked_lines_.data()};
    return PictureCoder{task, manner, canvas, rows_.data(), runs_, witness_}.Code();
  }

  Cell* CellsOf(const Picture& picture) {
    return &cells_[ParityOf(picture.structure) * cells_.size() / 2];
  }

  Witness* witness_;
  std::vector<Cell> cells_;
  std::vector<std::uint8_t> last_lines_;
  std::vector<std::uint8_t> deblocked_lines_;
  std::vector<RowSyntax> rows_;
  std::vector<RunOffsets> runs_;
};

}  // namespace

constinit const CodecEntry kCodec = {
    .make = [](Target target) -> std::unique_ptr<Codec> {
      return std::make_unique<HevcCodec>(target, nullptr);
    },
    .ladder = kCrfLadder,
    .input = {.range = Range::kLimited, .only_420 = true},
};

std::unique_ptr<Codec> MakeWitnessedCodec(Target target, Witness& witness) {
  return std::make_unique<HevcCodec>(target, &witness);
}

}  // namespace dctsim::hevc
