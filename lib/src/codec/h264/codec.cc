#include "codec/h264/codec.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <stdexcept>
#include <utility>

#include "codec/h264/encoder/planner.h"
#include "codec/h264/encoder/quantizer.h"
#include "motion/gop.h"

namespace dctsim::h264 {
namespace {

// All that depends on the size of the frames. It has room for any grid, and for either field.
struct State {
  explicit State(const FrameFormat& frames)
      : format(frames),
        field_rows(frames.size.height / (IsSingleField(frames.scan) ? 16 : 32) + 3),
        store(frames),
        records(std::size_t{2} * field_rows * (frames.size.width / 16 + 3)),
        wavefront(2 * field_rows) {}

  FrameFormat format;
  int field_rows;  // Of macroblocks.
  FrameStore store;
  std::vector<Record> records;  // The bottom field has the second half.
  Wavefront wavefront;
  std::array<ProbedLuma, 2> probed = {};  // By parity.
  bool in_fields = false;
};

class H264Codec final : public Codec {
 public:
  H264Codec(Target target, Witness* witness) : target_(target), witness_(witness) {}

  void StartGop() override { gop_.Restart(); }

  FrameType BeginFrame(const FrameFormat& format, const Settings& settings) override {
    if (!state_ || !state_->format.Matches(format)) state_.emplace(format);
    sum_of_qps_ = 0;
    macroblocks_ = 0;
    return type_ = gop_.Advance(format, settings);
  }

  Tiling Adopt(const Settings& settings) override {
    settings_ = settings;
    return {.macroblocks = true};
  }

  void Code(const PictureJob& job) override {
    const Picture& picture = job.picture;
    const int parity = ParityOf(picture.structure);
    State& state = *state_;
    // A field's vectors are no guide to a frame's.
    const bool in_fields = picture.structure != Structure::kFrame;
    if (std::exchange(state.in_fields, in_fields) != in_fields) {
      std::ranges::fill(state.records, Record{});
    }

    const StoredPicture reference = state.store.Reference(picture);
    Record* const records = &state.records[parity * state.records.size() / 2];
    const auto vector_before = [&](Point index) {
      return records[index.y * picture.macroblocks.width + index.x].vector;
    };
    const Survey survey =
        SurveyPicture(target_, picture, type_ == FrameType::kPredicted ? reference.data() : nullptr,
                      vector_before, state.probed[parity]);
    Planner& planner = planners_[parity];
    // A frame's first picture decides for both.
    if (type_ == FrameType::kPredicted && macroblocks_ == 0 &&
        planner.WantsIntra(settings_, survey)) {
      type_ = FrameType::kIntra;
      gop_.Cut();
    }
    const double duration = std::chrono::duration<double>(job.duration).count();
    const double interval = duration * (IsSingleField(state.format.scan) ? 2 : 1);
    const Planner::Timing timing = {interval, interval / (in_fields ? 2 : 1)};
    const PictureCoder coder = {.target = target_,
                                .picture = picture,
                                .plan = planner.Plan(settings_, job, timing, type_, survey),
                                .reference = reference,
                                .reconstruction = state.store.Target(picture),
                                .records = records,
                                .is_reference = settings_.gop_size > 1,
                                .measuring = job.meter != nullptr,
                                .witness = witness_};
    const Totals totals = coder.Code(job.threads, state.wavefront);
    if (coder.is_reference) state.store.Turn(picture.structure);

    planner.Update(totals.planes[0].bits + totals.planes[1].bits + totals.planes[2].bits);
    quality_ = planner.Quality(settings_);
    sum_of_qps_ += totals.qp;
    macroblocks_ += picture.macroblocks.width * picture.macroblocks.height;
    for (int p = 0; p < kMaxPlanes && job.meter != nullptr; ++p) {
      job.meter->Add(p, totals.planes[p]);
    }
  }

  void Describe(Report& report) const override {
    report.type = type_;
    report.quality = quality_;
    report.qp = static_cast<double>(sum_of_qps_) / macroblocks_;
  }

 private:
  Target target_;
  Witness* witness_;
  Settings settings_;
  Gop gop_;
  std::optional<State> state_;
  std::array<Planner, 2> planners_;  // By parity.
  // Of the frame in hand.
  FrameType type_ = FrameType::kIntra;
  int quality_ = 0;
  std::int64_t sum_of_qps_ = 0;
  int macroblocks_ = 0;
};

// The step in 16ths doubles every six QPs.
int StepOf(int qp) { return QuantizerFor(qp, Rounding::kIntra).step; }

}  // namespace

constinit const CodecEntry kCodec = {
    .make = [](Target target) -> std::unique_ptr<Codec> {
      return std::make_unique<H264Codec>(target, nullptr);
    },
    .steps = [](const Settings& /*settings*/, Component /*component*/) -> std::vector<double> {
      throw std::invalid_argument("mode is h264, whose steps vary from macroblock to macroblock");
    },
    // A rung for each CRF.
    .ladder = {.top_rung = kMaxQp,
               .percent = [](int rung) { return StepOf(kMaxQp - rung) / 2.0; },
               .apply =
                   [](int rung, Settings& settings) {
                     settings.qp = -1;
                     settings.crf = kMaxQp - rung;
                   },
               .stride = [](int /*rung*/) { return 3; },
               // Prediction leaves fewer bits that do not depend on the step: the power is -3/4.
               .intra_bits = [](double size) { return std::sqrt(3 / (size * std::sqrt(size))); }},
    .input = {.only_420 = true},
};

std::unique_ptr<Codec> MakeWitnessedCodec(Target target, Witness& witness) {
  return std::make_unique<H264Codec>(target, &witness);
}

}  // namespace dctsim::h264
