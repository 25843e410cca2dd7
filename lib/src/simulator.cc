#include "dctsim/simulator.h"

#include <optional>

#include "codec/codec.h"
#include "frame/validate.h"
#include "measure/rate_control.h"

namespace dctsim {
namespace {

// Measuring must not change a pixel, so it makes no difference here.
bool CodeAlike(Settings settings, const std::optional<Settings>& other) {
  if (other) settings.measure = other->measure;
  return settings == other;
}

}  // namespace

class Simulator::Stream {
 public:
  Report Process(const FrameView& frame, const Settings& requested, const Threads& threads) {
    const CodecEntry& entry = CodecFor(requested.mode);
    if (&entry != entry_) {
      codec_ = entry.make(target_);
      entry_ = &entry;
    }
    const FrameFormat format = FormatOf(frame);
    Report report = {.type = codec_->BeginFrame(format, requested)};
    const bool steering = requested.bitrate > 0 && frame.duration.count() > 0;
    const Settings settings =
        steering ? rate_control_.Steer(entry.ladder, {format.size, frame.duration, report.type},
                                       requested)
                 : requested;
    if (!CodeAlike(settings, last_settings_)) {
      tiling_ = codec_->Adopt(settings);
      last_settings_ = settings;
    }

    FrameMeter* const meter = settings.measure || settings.bitrate > 0 ? &meter_ : nullptr;
    meter_.BeginFrame();
    for (const Structure structure : PictureSequence(frame.scan, settings.field_mode)) {
      const Picture picture = MakePicture(frame, structure, settings, tiling_);
      if (picture.bands > 0) codec_->Code({picture, report.type, threads, meter});
    }
    codec_->Describe(report);
    if (meter != nullptr) report.measurement = meter_.EndFrame(format);

    if (steering) {
      report.rate = rate_control_.Update(report.type, report.measurement->bits);
    } else if (settings.bitrate > 0) {
      report.rate = RateStatus::kNoDuration;
    } else {
      rate_control_ = {};
    }
    return report;
  }

  void StartGop() {
    if (codec_ != nullptr) codec_->StartGop();
  }

 private:
  Target target_ = Target::Choose();
  const CodecEntry* entry_ = nullptr;
  std::unique_ptr<Codec> codec_;
  std::optional<Settings> last_settings_;
  Tiling tiling_;
  FrameMeter meter_;
  RateControl rate_control_;
};

Simulator::Simulator() : stream_(std::make_unique<Stream>()) {}
Simulator::Simulator(Simulator&& other) noexcept = default;
Simulator& Simulator::operator=(Simulator&& other) noexcept = default;
Simulator::~Simulator() = default;

Report Simulator::Process(const FrameView& frame, const Settings& settings,
                          const ParallelFor& parallel_for) {
  Validate(settings);
  Validate(frame);
  if (stream_ == nullptr) stream_ = std::make_unique<Stream>();  // After a move.
  return stream_->Process(frame, settings, Threads(parallel_for));
}

void Simulator::StartGop() {
  if (stream_ != nullptr) stream_->StartGop();
}

}  // namespace dctsim
