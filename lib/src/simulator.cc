#include "dctsim/simulator.h"

#include <optional>

#include "kernel.h"
#include "measure/rate_control.h"
#include "picture_coder.h"
#include "quantize/quality.h"
#include "validate.h"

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
  Report Process(const FrameView& frame, const Settings& requested,
                 const ParallelFor& parallel_for) {
    const bool steering = requested.bitrate > 0 && frame.duration.count() > 0;
    const FrameType type = gop_.Advance(frame, requested);
    const Settings settings = steering ? rate_control_.Steer(frame, type, requested) : requested;
    Report report = {.type = type, .quality = settings.quality};
    if (settings.mode == Mode::kMpeg2) {
      report.qscale = LumaQscale(settings);
      if (settings.qscale != 0) report.quality = QualityOf(settings.qscale);
    }
    if (!CodeAlike(settings, last_settings_)) Adopt(settings);

    FrameMeter* const meter = settings.measure || settings.bitrate > 0 ? &meter_ : nullptr;
    meter_.BeginFrame();
    for (const Structure structure : PictureSequence(frame.scan, settings.field_mode)) {
      const Picture picture = MakePicture(frame, structure, settings);
      const PictureCoder coder = {.target = target_,
                                  .picture = picture,
                                  .settings = settings,
                                  .settings_serial = settings_serial_,
                                  .type = type,
                                  .luma = luma_,
                                  .chroma = chroma_,
                                  .gop = gop_,
                                  .meter = meter,
                                  .parallel_for = parallel_for};
      coder.Code();
    }
    if (meter != nullptr) report.measurement = meter_.EndFrame(frame);

    if (steering) {
      report.rate = rate_control_.Update(report.type, report.measurement->bits);
    } else if (settings.bitrate > 0) {
      report.rate = RateStatus::kNoDuration;
    } else {
      rate_control_ = {};
    }
    return report;
  }

  void StartGop() { gop_.Restart(); }

 private:
  void Adopt(const Settings& settings) {
    last_settings_ = settings;
    ++settings_serial_;
    const MakeDivider make_divider =
        ChooseKernel(target_, settings, FrameType::kIntra).make_divider;
    FillQuantization(settings, Component::kLuma, make_divider, luma_);
    FillQuantization(settings, Component::kChroma, make_divider, chroma_);
  }

  Target target_ = Target::Choose();
  std::optional<Settings> last_settings_;
  unsigned settings_serial_ = 0;
  Quantization luma_;
  Quantization chroma_;
  Gop gop_;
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
  return stream_->Process(frame, settings, parallel_for);
}

void Simulator::StartGop() {
  if (stream_ != nullptr) stream_->StartGop();
}

}  // namespace dctsim
