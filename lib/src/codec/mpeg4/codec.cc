#include "codec/mpeg4/codec.h"

#include <algorithm>
#include <optional>

#include "codec/band_coder.h"
#include "codec/mpeg4/encoder/keeper.h"
#include "codec/mpeg4/encoder/kernels.h"
#include "codec/qscale_codec.h"
#include "motion/compensate.h"
#include "motion/frame_store.h"
#include "planning/habits.h"

namespace dctsim::mpeg4 {
namespace {

constexpr double kPredictedSize = Fitted(0.90, 0.1);

class NoPrediction final : public Predictor {
 public:
  explicit NoPrediction(TileShape shape) : lanes_(shape.lanes()) {}

  PlaneView reference() const override { return {}; }
  void Predict(Point /*corner*/, std::span<Prediction> tiles) const override {
    for (Prediction& tile : tiles) {
      std::fill_n(tile.samples.begin(), 64 * lanes_, 0);
      tile.codings = {};
    }
  }

 private:
  int lanes_;
};

class Mpeg4Codec final : public QscaleCodec {
 public:
  Mpeg4Codec(Target target, Witness* witness)
      : QscaleCodec(target, {.make_steps = MakeSteps,
                             .make_divider = ChooseKernel(target, Transform::kLlm).make_divider,
                             .reach = kMacroblockSize,
                             .all_rows_from = 12,
                             .size = kPredictedSize}),
        witness_(witness) {}

 private:
  void Prepare(const FrameFormat& format, const Settings& /*settings*/) override {
    if (store_ && format_.Matches(format)) return;
    store_.emplace(format_ = format);
    blocks_.reserve(std::size_t{6} * (format.size.width / 16 + 3) * (format.size.height / 16 + 3));
  }

  PlaneView ReferenceOf(const Picture& picture, int p) override {
    const PicturePlane& plane = picture.planes[p];
    const PlaneView stored = store_->Reference(picture)[p];
    return {At(stored, -plane.grid.x, -plane.grid.y), plane.view.width, plane.view.height,
            stored.stride};
  }

  void CodePicture(const PictureJob& job, MotionField* motion) override {
    const Picture& picture = job.picture;
    // FFmpeg turns the rounding over in each P-picture, so that its bias does not add up.
    bool& rounds_down = rounds_down_[ParityOf(picture.structure)];
    rounds_down = motion != nullptr && !rounds_down;
    if (job.meter != nullptr) {
      job.meter->BeginPicture(picture);
      ClearBlocks(picture);
    }
    const CodedPicture coded = {picture.macroblocks, LumaQscale(settings()), rounds_down, motion,
                                blocks_.data()};
    const Kernel kernel = ChooseKernel(target(), settings().transform);
    const StoredPicture next = store_->Target(picture);
    // A band has all its planes on one thread, since U and V may share bytes.
    job.threads.ForEachBand(picture, EffortOf(settings(), job.type), [&](int band) {
      for (int p = 0; p < kMaxPlanes; ++p) CodeBand(job, coded, kernel, next[p], p, band);
      const int rows = picture.band_height / kMacroblockSize;
      for (int row = band * rows; row < std::min((band + 1) * rows, picture.macroblocks.height);
           ++row) {
        DrawBorder(next, row);
      }
    });
    store_->Turn(picture.structure);
    if (job.meter == nullptr) return;

    for (int i = 0; i < picture.bands * kMaxPlanes; ++i) {
      job.meter->Add(i % kMaxPlanes, job.meter->band(i / kMaxPlanes, i % kMaxPlanes).tally);
    }
    BitCounter counter;
    CodeMacroblocks(counter, coded,
                    [&](int index, bool /*intra*/) { counter.bits += blocks_[index].bits; });
    job.meter->AddBits(counter.bits);
    if (witness_ != nullptr) witness_->EndPicture(coded);
  }

  // A plane that is not coded counts as a flat grey.
  void ClearBlocks(const Picture& picture) {
    blocks_.assign(std::size_t{6} * picture.macroblocks.width * picture.macroblocks.height, {});
    for (int b = 0; b < 6; ++b) {
      const int p = std::max(b - 3, 0);
      const int scale = DcScale(LumaQscale(settings()), ComponentOf(p));
      for (std::size_t i = b; i < blocks_.size() && !picture.planes[p].coded; i += 6) {
        blocks_[i].dc = static_cast<std::int16_t>(GreyLevel(scale));
      }
    }
  }

  void CodeBand(const PictureJob& job, const CodedPicture& coded, const Kernel& kernel,
                const PlaneView& next, int p, int band) {
    const PicturePlane& plane = job.picture.planes[p];
    const WindowCopier copier = ChooseWindowCopier(target());
    const Rect area = job.picture.BandOf(p, band);
    if (!plane.coded) {
      if (!plane.empty()) {
        copier.read(plane.view, {area, At(next, 0, area.y - plane.grid.y), next.stride});
      }
      return;
    }
    Keeper keeper({target(), job.picture, p, kernel.shape, next,
                   job.meter != nullptr ? &coded : nullptr, witness_});
    const auto walk = [&](const Predictor& predictor) {
      PlaneWalk{plane, kernel, QuantizationOf(p), copier, &predictor, &keeper}.Code(area);
    };
    if (coded.motion == nullptr) {
      walk(NoPrediction(kernel.shape));
    } else {
      walk(Compensator(
          target(), plane, ReferenceOf(job.picture, p), *coded.motion,
          {.intra_level = 0, .favours_halves = true, .rounds_down = coded.rounds_down}));
    }
    if (job.meter != nullptr) job.meter->band(band, p).tally = keeper.tally();
  }

  Witness* witness_;
  FrameFormat format_;
  std::optional<FrameStore> store_;
  std::vector<BlockSummary> blocks_;
  std::array<bool, 2> rounds_down_ = {};  // By parity.
};

}  // namespace

constinit const CodecEntry kCodec = {
    .make = [](Target target) -> std::unique_ptr<Codec> {
      return std::make_unique<Mpeg4Codec>(target, nullptr);
    },
    .steps =
        [](const Settings& settings, Component component) {
          return RealSteps(MakeSteps(settings, component, BlockKind::kIntra), 8);
        },
    .ladder = kQscaleLadder,
    .input = {.range = Range::kLimited, .only_420 = true},
};

std::unique_ptr<Codec> MakeWitnessedCodec(Target target, Witness& witness) {
  return std::make_unique<Mpeg4Codec>(target, &witness);
}

}  // namespace dctsim::mpeg4
