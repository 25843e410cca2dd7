// What a Simulator keeps of one stream, and how it takes a frame through the codec.

#ifndef DCTSIM_SRC_STREAM_H_
#define DCTSIM_SRC_STREAM_H_

#include <functional>
#include <memory>
#include <optional>
#include <utility>

#include "codec/codec.h"
#include "measure/rate_control.h"

namespace dctsim {

// Its arguments have been validated.
class StreamCoder {
 public:
  using CodecMaker = std::function<std::unique_ptr<Codec>(Target target)>;

  // A test may make the codec itself, to watch it.
  explicit StreamCoder(CodecMaker make_codec = {}) : make_codec_(std::move(make_codec)) {}

  Report Process(const FrameView& frame, const Settings& requested, const Threads& threads);
  Report Process(const RgbView& frame, const PlaneViews& result, const Settings& requested,
                 const Threads& threads);
  void StartGop();

 private:
  // Picks the codec, the frame's type and its quality. `settings_` then has that quality.
  void BeginFrame(const FrameFormat& format, std::chrono::nanoseconds duration,
                  const Settings& requested);
  void Code(const Picture& picture, const Threads& threads, RgbPicture* rgb = nullptr,
            PlaneViews* coded = nullptr);
  void CodeAs420(const Picture& picture, const Threads& threads);
  Report EndFrame();

  bool measuring() const { return settings_->measure || settings_->bitrate > 0; }

  CodecMaker make_codec_;
  Target target_ = Target::Choose();
  const CodecEntry* entry_ = nullptr;
  std::unique_ptr<Codec> codec_;
  std::optional<Settings> settings_;
  Tiling tiling_;
  FrameType type_ = FrameType::kIntra;
  std::chrono::nanoseconds duration_ = {};
  bool steering_ = false;
  FrameMeter meter_;
  RateControl rate_control_;
  RowMemory converted_;
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_STREAM_H_
