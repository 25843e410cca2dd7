#include "stream.h"

#include "colour/chroma_stage.h"
#include "declarations.h"

namespace dctsim {
namespace {

// Measuring must not change a pixel, so it makes no difference here.
bool CodeAlike(Settings settings, const std::optional<Settings>& other) {
  if (other) settings.measure = other->measure;
  return settings == other;
}

}  // namespace

Report StreamCoder::Process(const FrameView& frame, const Settings& requested,
                            const Threads& threads) {
  const Size size = {frame.planes[0].width, frame.planes[0].height};
  BeginFrame({size, frame.chroma, frame.scan}, frame.duration, requested);
  for (const Structure structure : PictureSequence(frame.scan, requested.field_mode)) {
    const PlaneViews planes =
        PlanesOf(frame.planes, PlaneCount(frame.chroma), frame.scan, structure);
    if (planes[0].height == 0) continue;
    const Picture picture = MakePicture(planes, frame.chroma, structure, requested, tiling_);
    meter_.AddSamples(picture);
    if (entry_->input.only_420 && frame.chroma > ChromaFormat::k420) {
      CodeAs420(picture, threads);
    } else {
      Code(picture, threads);
    }
  }
  return EndFrame();
}

// Each field is converted by itself, so that its chroma owes nothing to the other.
Report StreamCoder::Process(const RgbView& frame, const PlaneViews& result,
                            const Settings& requested, const Threads& threads) {
  const Size size = {frame.planes[0].width, frame.planes[0].height};
  const Input input = CodecFor(requested.mode).input;
  const ChromaFormat chroma = input.only_420 ? ChromaFormat::k420 : requested.subsampling;
  BeginFrame({size, chroma, frame.scan}, frame.duration, requested);
  std::uint64_t squared_error = 0;
  for (const Structure structure : PictureSequence(frame.scan, requested.field_mode)) {
    const PlaneViews planes = PlanesOf(frame.planes, kMaxPlanes, frame.scan, structure);
    if (planes[0].height == 0) continue;
    RgbPicture rgb({target_, planes, chroma, input.range},
                   PlanesOf(result, kMaxPlanes, frame.scan, structure), converted_, measuring());
    Picture picture = MakePicture(rgb.Outline(), chroma, structure, requested, tiling_);
    meter_.AddSamples(picture);
    if (input.band_by_band) {
      Code(picture, threads, &rgb);
    } else {
      rgb.Stage(picture, threads);
      PlaneViews coded = {picture.planes[0].view, picture.planes[1].view, picture.planes[2].view};
      Code(picture, threads, nullptr, &coded);
      rgb.Unstage(picture, coded, threads);
    }
    squared_error += rgb.squared_error();
  }
  Report report = EndFrame();
  if (measuring()) {
    report.measurement->psnr_rgb = Psnr(squared_error, 3.0 * size.width * size.height);
  }
  return report;
}

void StreamCoder::StartGop() {
  if (codec_ != nullptr) codec_->StartGop();
}

void StreamCoder::BeginFrame(const FrameFormat& format, std::chrono::nanoseconds duration,
                             const Settings& requested) {
  if (const CodecEntry& entry = CodecFor(requested.mode); &entry != entry_) {
    codec_ = make_codec_ ? make_codec_(target_) : entry.make(target_);
    entry_ = &entry;
    settings_.reset();
  }
  type_ = codec_->BeginFrame(format, requested);
  duration_ = duration;
  steering_ = requested.bitrate > 0 && duration.count() > 0 && !declared::FollowsEncoder(requested);
  const Settings settings =
      steering_ ? rate_control_.Steer(entry_->ladder, {format.size, duration, type_}, requested)
                : requested;
  if (!CodeAlike(settings, settings_)) tiling_ = codec_->Adopt(settings);
  settings_ = settings;
  meter_.BeginFrame();
}

void StreamCoder::Code(const Picture& picture, const Threads& threads, RgbPicture* rgb,
                       PlaneViews* coded) {
  codec_->Code(
      {picture, type_, threads, measuring() ? &meter_ : nullptr, rgb, steering_, duration_, coded});
}

void StreamCoder::CodeAs420(const Picture& picture, const Threads& threads) {
  const ChromaStage stage(target_, picture, converted_, threads);
  const std::array errors_before = {meter_.squared_error(1), meter_.squared_error(2)};
  Code(MakePicture(stage.planes(), ChromaFormat::k420, picture.structure, *settings_, tiling_),
       threads);
  for (const int p : {1, 2}) {
    if (picture.planes[p].coded) meter_.squared_error(p) = errors_before[p - 1] + stage.Restore(p);
  }
}

Report StreamCoder::EndFrame() {
  Report report = {.type = type_};
  codec_->Describe(report);
  if (measuring()) report.measurement = meter_.EndFrame();
  if (steering_) {
    report.rate = rate_control_.Update(type_, report.measurement->bits);
  } else if (settings_->bitrate > 0 && duration_.count() <= 0) {
    report.rate = RateStatus::kNoDuration;
  } else {
    if (settings_->bitrate > 0) report.rate = RateStatus::kSteering;
    rate_control_ = {};
  }
  return report;
}

}  // namespace dctsim
